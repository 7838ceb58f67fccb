import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { test } from "@/testing/fixtures";
import { Run } from "@/testing/portal-process";
import { atRival } from "@/testing/rival";

test("rehita import domains needs no worker, and its status says how it went", async ({
  portal,
  desk,
  clock,
  sandbox,
  us,
  dataDir,
  databaseUrl,
}) => {
  // The command keeps real time, so the sandbox and the pace of requests must too.
  clock.now = new Date();
  async function rehita(file: string, ...flags: string[]) {
    writeFileSync(join(dataDir, "list.csv"), file);
    const env = { REHITA_DATA_DIR: dataDir, DATABASE_URL: databaseUrl };
    const run = new Run(["import", "domains", join(dataDir, "list.csv"), ...flags], { env });
    return { status: await run.exited, stdout: run.stdout, stderr: run.stderr };
  }
  await us.register("kea.nz");
  const udai = await atRival(sandbox, "tui.nz");
  await desk.customer({ reference: "C1" });
  const file = `Site,udai,reference\nkea.nz,,\ntui.nz,${udai},C1\n`;

  expect(await rehita(file)).toMatchObject({ status: 2, stderr: expect.stringContaining("--column domain=LETTER") });
  const dry = await rehita(`${file}free.nz,,\n`, "--column", "domain=A", "--dry-run", "--json");
  expect(dry.status).toBe(1);
  expect(JSON.parse(dry.stdout)).toMatchObject({
    dryRun: true,
    total: 3,
    counts: { broughtIn: 1, transfer: 1, notRegistered: 1 },
  });
  expect([await portal.db.domain.count(), await portal.db.import.count()]).toEqual([0, 0]);

  const run = await rehita(file, "--column", "domain=A");
  expect(run).toMatchObject({ status: 0, stdout: expect.stringContaining("Row 3 tui.nz: transferred in.") });
  expect(dry.stdout + run.stdout + run.stderr).not.toContain(udai);
  expect([...(await us.registry.readDomains(["kea.nz", "tui.nz", "free.nz"])).keys()]).toEqual(["kea.nz", "tui.nz"]);

  await sandbox.control("PUT", "/faults", { down: true });
  expect(await rehita("domain\nmoa.nz\n")).toMatchObject({
    status: 3,
    stderr: expect.stringContaining("Nothing was imported"),
  });
}, 300_000);
