import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { chmodSync, existsSync, readdirSync } from "node:fs";
import { createServer } from "node:net";
import { dirname, join } from "node:path";
import { packageRoot } from "@/lib/platform/package-root";
import { tryPort } from "@/lib/platform/ports";
import { withDatabaseName } from "@/lib/platform/postgres/connect";
import { disguises } from "@/lib/platform/postgres/drop-root";
import { startPostgres } from "@/lib/platform/postgres/start-postgres";
import { findProcess } from "@/lib/platform/processes";
import type { Run } from "@/testing/portal-process";
import { domainsOf, health, query } from "./support/portal-state";
import { expect, readConnections, test } from "./support/test";

async function expectRefusal(run: Run, words: string) {
  expect(await run.exited).toBe(2);
  expect(run.stderr.trimEnd().split("\n")).toEqual([expect.stringContaining(words)]);
}

test("a bad setting or flag gets one line, and nothing is made", async ({ newPortal }) => {
  const portal = await newPortal();
  await expectRefusal(portal.command(["start"], { PORT: "http" }), "PORT must be a whole number");
  await expectRefusal(portal.command(["start"], { DATABASE_URL: "mysql://db" }), "DATABASE_URL must look like");
  await expectRefusal(portal.command(["start", "--protocol", "ftp"]), "Allowed choices are srs");
  await expectRefusal(portal.command(["start"], { REHITA_DATA_DIR: import.meta.filename }), "it is a file");
  expect(existsSync(portal.dataDir)).toBe(false);
});

test("a database that is not there gets one line, without its password", async ({ newPortal }) => {
  const run = (await newPortal()).command(["start"], {
    DATABASE_URL: `postgres://kea:hunter2@127.0.0.1:${await tryPort(0)}/rehita`,
  });
  await expectRefusal(run, "Check DATABASE_URL");
  expect(run.stdout + run.stderr).not.toContain("hunter2");
});

test("a taken port gets one line", async ({ newPortal }) => {
  const portal = await newPortal();
  const squatter = createServer().listen(portal.port, "127.0.0.1").unref();
  await once(squatter, "listening");
  await expectRefusal(portal.command(["start"]), `Port ${portal.port} is already in use`);
  squatter.close();
});

test("a second start on the same folder gets one line, and the first carries on", async ({
  newPortal,
  dataDir,
  request,
}) => {
  const second = await newPortal({ env: { REHITA_DATA_DIR: dataDir } });
  await expectRefusal(second.command(["start"]), "already running");
  await expectRefusal(second.command(["sandbox"]), "already running");
  expect((await request.get("/api/health")).status()).toBe(200);
});

test("SIGTERM and Ctrl-C leave no process, and the next start keeps the data", async ({ ownPortal: portal }) => {
  const domains = await domainsOf(portal);
  expect(domains.length).toBeGreaterThan(250);
  let processes = portal.processes();
  expect(await portal.stop()).toBe(0);
  expect(processes.filter(findProcess)).toEqual([]);

  await portal.start();
  expect(await health(portal)).toBe(200);
  expect(await domainsOf(portal)).toEqual(domains);
  processes = portal.processes();
  process.kill(-portal.run.child.pid!, "SIGINT");
  expect(await portal.run.exited).toBe(0);
  expect(processes.filter(findProcess)).toEqual([]);
  await expectRefusal(portal.command(["start", "--live"]), "is a sandbox, and can never become live");
});

test("a live portal run by an ordinary user shows its password once, and has no sandbox", async ({ newPortal }) => {
  const script = join(packageRoot(), "testing/run-built.js");
  const ordinary = disguises.toReversed().find(({ prefix, ids }) => {
    const [program, ...args] = [...prefix, process.execPath, script, "--version"];
    return process.getuid?.() === 0 && spawnSync(program!, args, { ...ids, cwd: "/" }).status === 0;
  });
  const command = [...(ordinary?.prefix ?? []), process.execPath, script];
  const portal = await newPortal({ command, cwd: "/", ...ordinary?.ids });
  chmodSync(dirname(portal.dataDir), 0o777);

  await portal.start(["start", "--live"]);
  expect(portal.run.stdout).toMatch(/Sign in as \S+ with the password \S{20}/);
  expect(await health(portal)).toBe(200);
  await portal.stop();
  await portal.start();
  expect(portal.run.stdout).toContain("This portal is live.");
  expect(portal.run.stdout).not.toContain("with the password");
  await portal.stop();
  await expectRefusal(portal.command(["sandbox"]), "is live, and can never hold a sandbox");
  expect(readdirSync(portal.dataDir).sort()).toEqual(["backups", "master.key", "mode", "postgres"]);
});

test("the sandbox runs alone, on a server named by DATABASE_URL", async ({ newPortal }) => {
  const sandbox = await newPortal();
  const postgres = await startPostgres({ folder: `${sandbox.dataDir} server`, durable: false });
  try {
    await sandbox.start(["sandbox"], { DATABASE_URL: withDatabaseName(postgres.url, "kea") });
    expect(sandbox.run.stdout).toContain(`ready at ${readConnections(sandbox.dataDir).srs.url}`);
    expect(await query(postgres.url, "SELECT datname FROM pg_database WHERE datname LIKE 'kea%'")).toEqual([
      { datname: "kea_sandbox" },
    ]);
    expect(existsSync(join(sandbox.dataDir, "postgres"))).toBe(false);
    expect(await sandbox.stop()).toBe(0);
  } finally {
    await postgres.stop();
  }
});
