import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished } from "vitest";
import { createTestDatabase } from "@/testing/database";
import { srsTest, twoZoneTest } from "@/testing/fixtures";
import { Run } from "@/testing/portal-process";

srsTest(
  "commands alone take a new folder live, price it and bring in its portfolio",
  async ({ sandbox, us, dataDir }) => {
    const database = await createTestDatabase("empty");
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
    await us.register("kea.nz");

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
  },
);

twoZoneTest(
  "registry add epp takes a new folder live, and the registry's own list fills it",
  async ({ us, sandbox, dataDir }) => {
    const database = await createTestDatabase("empty");
    onTestFinished(database.drop);
    const [folder, list] = [join(dataDir, "live"), join(dataDir, "list.csv")];
    const { port, certificate, accounts } = sandbox.connections.epp;
    const { id, password, clientCertificate, clientKey } = accounts.registrar;
    async function rehita(...args: string[]) {
      const env = {
        REHITA_DATA_DIR: folder,
        DATABASE_URL: database.url,
        REHITA_LOG_LEVEL: "error",
        REHITA_EPP_PASSWORD: password,
      };
      const run = new Run(args, { env });
      return `${await run.exited} ${run.stdout}${run.stderr}`;
    }
    const add = (zone: string, ...flags: string[]) =>
      rehita(
        ...["registry", "add", "epp", "--zone", zone, "--host", "127.0.0.1", "--port", String(port), "--user", id],
        ...[
          "--client-certificate",
          clientCertificate,
          "--client-key",
          clientKey,
          "--certificate",
          certificate,
          ...flags,
        ],
      );
    await us.registerAll(["kea.nz", "kea.example"]);
    writeFileSync(list, (await sandbox.control("GET", "/epp/domain-list")).content);

    expect(await add("nz", "--registrar-id", "9 0")).toMatch(/^2 --registrar-id: /);
    expect(existsSync(folder)).toBe(false);
    expect(await add("nz")).toMatch(/^0 Stored the EPP connection for .nz, as registrar 900.\n.*starter prices.*\n$/);
    expect(await add(".Example")).toMatch(/^0 Stored .*\nIt also serves .nz/);
    expect(await rehita("sync", "--list", list)).toMatch(/^1 .*checked 2 domains and 1 handles; 3 differences/s);
  },
);
