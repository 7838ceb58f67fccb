import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished } from "vitest";
import { createTestDatabase } from "@/testing/database";
import { test } from "@/testing/fixtures";
import { Run } from "@/testing/portal-process";

test("commands alone take a new folder live, price it and bring in its portfolio", async ({ sandbox, us, dataDir }) => {
  const database = await createTestDatabase({ migrated: false });
  onTestFinished(database.drop);
  const folder = join(dataDir, "live");
  async function rehita(...args: string[]) {
    const env = { REHITA_DATA_DIR: folder, DATABASE_URL: database.url, REHITA_LOG_LEVEL: "error" };
    const run = new Run(args, { env });
    return { status: await run.exited, output: run.stdout + run.stderr };
  }
  const { url, verify, certificate, accounts } = sandbox.connections.srs;
  const add = (id: string, sign: string) =>
    rehita(
      ...["registry", "add", "srs", "--zone", "nz", "--url", url, "--registrar-id", id],
      ...["--sign", sign, "--verify", verify, "--certificate", certificate],
    );
  await us.create("kea.nz");

  expect(await add("90", verify)).toMatchObject({ status: 2, output: expect.stringMatching(/^--sign /) });
  expect(existsSync(folder)).toBe(false);
  expect(await add("90", accounts.registrar.sign)).toMatchObject({
    status: 0,
    output: expect.stringMatching(/Stored/),
  });
  expect((await rehita("price", "set", "39.90", "--zone", "nz", "--months", "12")).status).toBe(0);
  expect((await rehita("price", "list")).output).toMatch(/2 years +\$79\.80 \(\$91\.77 with GST\)/);

  expect((await rehita("sync", "--report-only")).status).toBe(1);
  await rehita("sync");
  expect((await rehita("sync", "--report-only")).status).toBe(0);
  expect(await add("91", accounts.rival.sign)).toMatchObject({
    status: 2,
    output: expect.stringMatching(/belong to registrar 90, not 91/),
  });
});
