import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import pg from "pg";
import { generate } from "selfsigned";
import { expect, onTestFinished } from "vitest";
import { readConfig } from "@/lib/platform/config";
import { createDatabase } from "@/lib/platform/database";
import { createLog } from "@/lib/platform/log";
import { closePlatform, openPlatform } from "@/lib/platform/platform";
import { connect, databaseName, withConnection } from "@/lib/platform/postgres/connect";
import { checkInstants } from "@/lib/runtime/doctor/check-machine";
import { ensureKeys } from "@/sandbox/setup/keys";
import { startSandbox } from "@/sandbox/start-sandbox";
import { createTestDatabase } from "@/testing/database";
import { test } from "@/testing/fixtures";
import { startPgBouncer } from "@/testing/pgbouncer";
import { Run } from "@/testing/portal-process";
import { needs } from "@/testing/tools";

const log = createLog("test", "silent");
const NOON = new Date("2027-01-15T12:00:00Z");

/** As a server that was installed in New Zealand may be. */
function makeLocal(url: string) {
  const alter = `ALTER DATABASE ${databaseName(url)} SET`;
  return withConnection(url, (client) =>
    client.query(`${alter} timezone = 'Pacific/Auckland'; ${alter} datestyle = 'SQL, DMY'`),
  );
}

async function expectTrueInstants(databaseUrl: string, dataDir: string) {
  const platform = openPlatform({ config: readConfig({ REHITA_DATA_DIR: dataDir }), databaseUrl, log });
  try {
    await platform.db.alert.create({ data: { key: "noon", toldAt: NOON } });
    const read = `SELECT "toldAt", "toldAt" = '2027-01-15 12:00Z' AS stored FROM "Alert"`;
    const right = [{ toldAt: NOON, stored: true }];
    expect(await platform.db.$queryRawUnsafe(read)).toEqual(right);
    expect((await platform.pool.query(read)).rows).toEqual(right);
    expect((await withConnection(databaseUrl, (client) => client.query(read))).rows).toEqual(right);
    expect(await checkInstants(platform)).toMatchObject([{ status: "ok" }]);
  } finally {
    await closePlatform(platform);
  }
}

test.for(["", "?options=-c%20statement_timeout%3D60000", "?options=-c%20timezone%3DPacific/Chatham"])(
  "instants are true on a server in New Zealand time, with %j after its address",
  async (query, { databaseUrl, dataDir }) => {
    await makeLocal(databaseUrl);
    await expectTrueInstants(databaseUrl + query, dataDir);
  },
);

test("doctor sees a session that is not in UTC", async ({ databaseUrl }) => {
  const pool = new pg.Pool({ connectionString: databaseUrl, options: "-c timezone=Pacific/Auckland" });
  const checks = await checkInstants({ db: createDatabase(pool) }).finally(() => pool.end());
  expect(checks).toEqual([
    { area: "clock", status: "failed", detail: expect.stringMatching(/13 hours out.*Pacific\/Auckland/) },
  ]);
});

test("behind PgBouncer as it comes, a portal is set up, works and is backed up", async ({ dataDir, skip }) => {
  needs({ skip }, "pgbouncer");
  const database = await createTestDatabase("empty");
  onTestFinished(database.drop);
  await makeLocal(database.url);
  const url = await startPgBouncer(database.url);
  const env = { REHITA_DATA_DIR: dataDir, DATABASE_URL: url };
  const worker = new Run(["worker"], { env });
  onTestFinished(() => void worker.child.kill("SIGKILL"));
  await worker.waitFor("The worker is running.");

  // The worker began by taking all of PgBouncer's 20 connections.
  await expectTrueInstants(url, dataDir);
  const [doctor, backup] = [new Run(["doctor"], { env }), new Run(["backup", join(dataDir, "a.backup")], { env })];
  expect([await doctor.exited, await backup.exited], doctor.stdout + backup.stderr).toEqual([0, 0]);
  expect(doctor.stdout).toMatch(/^ok +clock +Times are stored and read in UTC/m);
  worker.child.kill("SIGTERM");
  expect(await worker.exited).toBe(0);
  expect(worker.stderr).not.toContain('"level":"error"');
});

test("the sandbox runs behind PgBouncer", async ({ dataDir, skip }) => {
  needs({ skip }, "pgbouncer");
  const database = await createTestDatabase("empty");
  onTestFinished(database.drop);
  await makeLocal(database.url);
  const databaseUrl = await startPgBouncer(database.url);
  const sandbox = await startSandbox({ folder: join(dataDir, "sandbox"), databaseUrl, log });
  await sandbox.stop();
  const { rowCount } = await withConnection(database.url, (client) => client.query("SELECT FROM registrars"));
  expect(rowCount).toBeGreaterThan(0);
});

test("a pooler that would lose our locks, or cannot take us, is refused in words", async ({ databaseUrl, skip }) => {
  needs({ skip }, "pgbouncer");
  for (const settings of [
    { pool_mode: "transaction" },
    { pool_mode: "transaction", server_round_robin: 1, min_pool_size: 2 },
    { pool_mode: "statement" },
  ] as Record<string, string | number>[]) {
    const url = await startPgBouncer(databaseUrl, settings);
    // Again, once the pooler has connections to hand round.
    for (let turn = 0; turn < 3; turn++) await expect(connect(url)).rejects.toThrow("pool_mode = session");
  }
  const small = await startPgBouncer(databaseUrl, { default_pool_size: 1, query_wait_timeout: 0.2 });
  await expect(connect(small)).rejects.toThrow("default_pool_size");
  await expect(connect(`${small}?options=-c%20jit%3Doff`)).rejects.toThrow("Take options= out of DATABASE_URL");
});

test("each way that TLS can fail says what to put in the address", async ({ databaseUrl, dataDir, skip }) => {
  needs({ skip }, "pgbouncer");
  const { authority, serverCertificate, serverKey } = await ensureKeys(join(dataDir, "sandbox"));
  const serve = (cert: string, key: string) =>
    startPgBouncer(
      databaseUrl,
      { client_tls_sslmode: "require", client_tls_cert_file: "cert", client_tls_key_file: "key" },
      { cert, key },
    );
  const url = await serve(readFileSync(serverCertificate, "utf8"), readFileSync(serverKey, "utf8"));
  const verified = "?sslmode=verify-full";
  await (await connect(`${url}${verified}&sslrootcert=${authority}`)).end();
  await expect(connect(url)).rejects.toThrow("Add sslmode=verify-full");
  await expect(connect(url + verified)).rejects.toThrow(/not trusted.*sslrootcert=/);
  await expect(connect(databaseUrl + verified)).rejects.toThrow(/has no TLS.*sslmode=disable/);
  const other = await generate([{ name: "commonName", value: "db.example" }], {
    keyType: "ec",
    algorithm: "sha256",
    extensions: [{ name: "subjectAltName", altNames: [{ type: 2, value: "db.example" }] }],
  });
  writeFileSync(join(dataDir, "other.pem"), other.cert);
  const misnamed = `${await serve(other.cert, other.private)}${verified}&sslrootcert=${dataDir}/other.pem`;
  await expect(connect(misnamed)).rejects.toThrow("the name that its certificate has");

  const env = { REHITA_DATA_DIR: dataDir, DATABASE_URL: `${url}${verified}&sslrootcert=${dataDir}/absent.pem` };
  const backup = new Run(["backup", join(dataDir, "a.backup")], { env });
  expect(await backup.exited).toBe(2);
  expect(backup.stderr).toMatch(/^[^\n]*absent\.pem[^\n]*sslrootcert[^\n]*\n$/);
});
