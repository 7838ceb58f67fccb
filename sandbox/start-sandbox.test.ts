import { execFile } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect, onTestFinished, test } from "vitest";
import { createLog } from "@/lib/platform/log";
import { packageRoot } from "@/lib/platform/package-root";
import { withConnection } from "@/lib/platform/postgres/connect";
import { migrate } from "@/lib/platform/postgres/migrate";
import { createTestDatabase } from "@/testing/database";
import { clientOf, controlOf, copyCachedKeys, startTestSandbox } from "@/testing/sandbox";
import { START, TestRegistrar } from "@/testing/sandbox-registrar";
import { needs } from "@/testing/tools";
import { startSandbox } from "./start-sandbox";

test("a restart keeps the keys, the data, the calendar and, if it is free, the port", async () => {
  const scratch = mkdtempSync(join(tmpdir(), "rehita sandbox "));
  const database = await createTestDatabase("empty");
  onTestFinished(async () => {
    await database.drop();
    rmSync(scratch, { recursive: true });
  });
  const options = { folder: join(scratch, "sandbox"), databaseUrl: database.url, log: createLog("sandbox", "error") };

  const first = await startSandbox(options);
  const { connections } = first;
  const us = new TestRegistrar(await clientOf(connections, "registrar"));
  const { UDAI } = await us.create("kea.nz");
  await controlOf(connections)("POST", "/calendar", { offsetDays: 3 });
  expect(statSync(connections.srs.accounts.registrar.sign).mode & 0o077).toBe(0);
  us.client.close();
  await first.stop();

  const second = await startSandbox(options);
  expect(second.connections).toEqual(connections);
  const again = new TestRegistrar(await clientOf(connections, "registrar"));
  expect(await again.isValid("kea.nz", UDAI)).toBe(true);
  expect(await controlOf(connections)("GET", "/state")).toMatchObject({ offsetDays: 3, rateLimited: true });

  // It also outlives its database connection.
  const others = "SELECT pid FROM pg_stat_activity WHERE datname = current_database() AND pid <> pg_backend_pid()";
  await withConnection(database.url, (client) => client.query(`SELECT pg_terminate_backend(pid) FROM (${others}) o`));
  await expect.poll(() => again.isValid("kea.nz", UDAI)).toBe(true);
  again.client.close();
  await second.stop();

  const squatter = createServer().listen(Number(new URL(connections.srs.url).port), "127.0.0.1");
  await once(squatter, "listening");
  const third = await startSandbox(options);
  expect(third.connections.srs.url).not.toBe(connections.srs.url);
  await third.stop();
  squatter.close();
});

test("a database and folder from before schedules keep renewing and releasing", async () => {
  const folder = mkdtempSync(join(tmpdir(), "rehita-sandbox-"));
  const [database] = await Promise.all([createTestDatabase("empty"), copyCachedKeys(folder)]);
  for (const name of ["20261221000000_registry", "20261221160000_mail"]) {
    cpSync(join(packageRoot(), "sandbox/migrations", name), join(folder, "released", name), { recursive: true });
  }
  await migrate(database.url, join(folder, "released"));
  // The first fell due while the sandbox was stopped.
  await withConnection(database.url, (client) =>
    client.query(`
      INSERT INTO domains (name, registrar_id, tenure, term_months, delegate, registrant, handle_ids, name_servers,
        ds_records, registered_at, expires_at, cancelled_at, code_hash, code_expires_at, due_at, audit, valid_from)
      SELECT name, 90, gen_random_uuid(), 1, true, '{"name": "Mere"}', '{}', '[]', '[]', '2026-01-01', due::timestamptz,
        cancelled::timestamptz, '', '2026-02-01', due::timestamptz, '{"registrarId": 90, "actionId": "a"}', '2026-01-01'
      FROM (VALUES ('kea.nz', '2027-03-01 09:00+13', NULL), ('tui.nz', '2027-03-20 09:00+13', '2026-12-20 09:00+13'))
        AS old (name, due, cancelled)`),
  );
  writeFileSync(
    join(folder, "connections.json"),
    JSON.stringify({ srs: { url: "https://127.0.0.1:0/srs/registrar" } }),
  );
  const log = createLog("sandbox", "error");
  const { connections, stop } = await startSandbox({ folder, databaseUrl: database.url, log, realTime: () => START });
  const us = new TestRegistrar(await clientOf(connections, "registrar"));
  onTestFinished(async () => {
    us.client.close();
    await stop();
    await database.drop();
    rmSync(folder, { recursive: true });
  });

  await controlOf(connections)("POST", "/calendar", { offsetDays: 30 });
  expect((await us.news()).map(({ TransId }) => TransId)).toEqual([
    "RenewDomains-2027-03-01 23:30:00-kea.nz",
    "ReleaseDomains-2027-03-20 23:30:00-tui.nz",
    "RenewDomains-2027-04-01 23:30:00-kea.nz",
  ]);
  expect((await us.charges()).map(({ Amount }) => Amount)).toEqual(["1.50", "1.50"]);
});

test("the manual's commands register a name with gpg and curl, and find it with whois", async (context) => {
  needs(context, "gpg", "curl", "whois");
  const dataDir = mkdtempSync(join(tmpdir(), "rehita-"));
  const sandbox = await startTestSandbox({ folder: join(dataDir, "sandbox") });
  onTestFinished(async () => {
    await sandbox.stop();
    rmSync(dataDir, { recursive: true });
  });
  const [, commands] = /```sh\n(.*?)```/s.exec(readFileSync(join(packageRoot(), "docs/reference/sandbox.md"), "utf8"))!;
  const script = `trap 'gpgconf --kill gpg-agent' EXIT\n${commands}`;
  const env = { ...process.env, TMPDIR: dataDir, GNUPGHOME: dataDir, no_proxy: "127.0.0.1" };
  const { stdout } = await promisify(execFile)("sh", ["-ec", script], { cwd: dataDir, env });
  expect(stdout).toMatch(/^r=.*UDAI.*&s=.*query_status: 200 Active.*registrant_contact_name: Aroha Example/s);
});
