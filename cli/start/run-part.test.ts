import { copyFileSync, mkdirSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished } from "vitest";
import { readConfig } from "@/lib/platform/config";
import { createLog } from "@/lib/platform/log";
import { findServer, haltServer, launchServer } from "@/lib/platform/postgres/cluster";
import { withDatabaseName } from "@/lib/platform/postgres/connect";
import { readMigrations } from "@/lib/platform/postgres/migrate";
import { startPostgres } from "@/lib/platform/postgres/start-postgres";
import { handleCreationStep } from "@/lib/portfolio/handles/create-handle";
import { queue } from "@/lib/registry/operations/queue";
import { portalMigrations } from "@/lib/runtime/installation/open-database";
import { closePortal, openPortal } from "@/lib/runtime/open-portal";
import { staff, test } from "@/testing/fixtures";
import { Run } from "@/testing/portal-process";
import { startRelay } from "@/testing/relay";
import { holder } from "@/testing/sandbox-account";

test("workers share a new database, outlast its restart, and stop for a signal or a newer release", async ({
  sandbox,
  dataDir,
}) => {
  const server = { folder: join(dataDir, "server"), durable: false };
  const postgres = await startPostgres(server);
  onTestFinished(async () => {
    const running = findServer(server.folder);
    if (running) await haltServer(running);
  });
  // The embedded server takes a new port each time, so the workers reach it through one that stays.
  const relay = await startRelay(() => findServer(server.folder)?.port);
  const url = new URL(withDatabaseName(postgres.url, "kea"));
  url.port = String(relay);
  const folder = join(dataDir, "machine");
  mkdirSync(folder);
  copyFileSync(join(dataDir, "master.key"), join(folder, "master.key"));
  const env = { REHITA_DATA_DIR: folder, DATABASE_URL: url.href };

  const workers = [1, 2].map(() => new Run(["worker"], { env })) as [Run, Run];
  onTestFinished(() => workers.forEach(({ child }) => child.kill("SIGKILL")));
  await Promise.all(workers.map((worker) => worker.waitFor("The worker is running.")));
  expect(readdirSync(folder)).toEqual(["master.key"]);
  const { port, certificate, accounts } = sandbox.connections.epp;
  const { id, password, clientCertificate, clientKey } = accounts.registrar;
  const flags = ["--zone", "nz", "--host", "127.0.0.1", "--port", String(port), "--user", id];
  const trust = ["--certificate", certificate, "--client-certificate", clientCertificate, "--client-key", clientKey];
  const adding = new Run(["registry", "add", "epp", ...flags, ...trust], {
    env: { ...env, REHITA_EPP_PASSWORD: password },
  });
  expect(await adding.exited).toBe(0);

  await haltServer(findServer(server.folder)!);
  await expect.poll(() => workers.every(({ stderr }) => stderr.includes("The database has gone away"))).toBe(true);
  await launchServer(server);

  const portal = openPortal({ config: readConfig(env), databaseUrl: url.href, log: createLog("test", "silent") });
  const { id: connectionId } = await portal.db.connection.findFirstOrThrow();
  await queue(portal, { actor: staff, key: "one", request: {}, background: true }, async () =>
    handleCreationStep({ connectionId, customerId: null }, "kea", holder),
  );
  await expect.poll(async () => (await portal.db.operation.findFirstOrThrow()).settledAt).not.toBeNull();
  const history = await portal.pool.query("SELECT FROM _prisma_migrations");
  expect(history.rowCount).toBe(readMigrations(portalMigrations()).length);

  workers[0].child.kill("SIGTERM");
  expect(await workers[0].exited).toBe(0);
  for (const line of workers[0].stderr.trim().split("\n")) expect(JSON.parse(line)).toHaveProperty("msg");

  await portal.pool.query(
    "INSERT INTO _prisma_migrations (id, checksum, migration_name, finished_at) VALUES ('1', '1', '2099_moa', now())",
  );
  await closePortal(portal);
  expect(await workers[1].exited).toBe(2);
  expect(workers[1].stderr).toContain("The database is from a newer release: it has migration 2099_moa");
  await haltServer(findServer(server.folder)!);
});
