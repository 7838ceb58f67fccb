// The checks that need no working portal.
import { statSync } from "node:fs";
import type pg from "pg";
import { DAY_MS } from "@/lib/platform/calendar";
import type { Config } from "@/lib/platform/config";
import { isBundled } from "@/lib/platform/postgres/binaries";
import { findPending, readApplied, readMigrations } from "@/lib/platform/postgres/migrate";
import { Problem } from "@/lib/platform/problem";
import { loadSecrets } from "@/lib/platform/secrets";
import { spellDateAndTime } from "@/lib/platform/spell-date";
import { listBackups } from "@/lib/runtime/backups/keep-backups";
import { readInstallation } from "@/lib/runtime/backups/write-backup";
import { portalMigrations } from "@/lib/runtime/installation/open-database";
import { notSetUp } from "@/lib/runtime/installation/prepare-installation";
import { checkDisk, checkNode } from "./check-machine";
import { type Area, type Check, checksOf } from "./checks";

/** Well inside the journal's 10-second lease, which one machine takes and another judges. */
const MAX_SKEW_SECONDS = 3;

/** A Problem is the check's finding. */
export async function orFailure(area: Area, check: () => Check[] | Promise<Check[]>): Promise<Check[]> {
  try {
    return await check();
  } catch (error) {
    if (!(error instanceof Problem)) throw error;
    return [checksOf(area).failed(error.message)];
  }
}

export async function checkInstallation(client: pg.Client, config: Config, realTime: () => Date): Promise<Check[]> {
  const installation = await readInstallation(client);
  if (!installation) throw notSetUp(config);
  return [
    checkNode(process.versions.node, realTime()),
    ...checkDisk(config),
    ...(await orFailure("database", () => checkDatabase(client))),
    ...(config.databaseUrl ? [] : await checkBuild(client)),
    ...(await orFailure("keys", () => checkMasterKey(config, installation.masterKeyId))),
    await checkClock(client, realTime),
    ...checkBackups(config, realTime()),
  ];
}

async function checkDatabase(client: pg.Client): Promise<Check[]> {
  const { ok, warning, failed } = checksOf("database");
  const pending = findPending(readMigrations(portalMigrations()), await readApplied(client));
  if (pending.length > 0) return [failed("It is from an older release. Start Rehita, which brings it up to date.")];
  const { rows } = await client.query<{ version: string; size: string; readOnly: boolean; durable: boolean }>(
    `SELECT current_setting('server_version') AS version, pg_size_pretty(pg_database_size(current_database())) AS size,
       current_setting('transaction_read_only') = 'on' AS "readOnly",
       current_setting('fsync') = 'on' AND current_setting('synchronous_commit') <> 'off' AS durable`,
  );
  return rows.flatMap(({ version, size, readOnly, durable }) => [
    readOnly
      ? failed("It is read-only, as a standby is. Check DATABASE_URL.")
      : ok(`PostgreSQL ${version} holds ${size}, and its migrations are up to date.`),
    ...(durable ? [] : [warning("fsync or synchronous_commit is off, so a power cut can lose a write that was sent.")]),
  ]);
}

/** Asked of the server, which another process may have started with other settings. */
async function checkBuild(client: pg.Client): Promise<Check[]> {
  const { rows } = await client.query<{ bin: string }>("SELECT setting AS bin FROM pg_config WHERE name = 'BINDIR'");
  return rows.map(({ bin }) =>
    checksOf("database").ok(`It is run by the ${isBundled(bin) ? "bundled" : "installed"} PostgreSQL in ${bin}.`),
  );
}

function checkMasterKey({ masterKeyFile }: Config, wanted: string): Check[] {
  const { ok, warning, failed } = checksOf("keys");
  if (loadSecrets(masterKeyFile).keyId !== wanted) {
    return [failed(`${masterKeyFile} is not this portal's master key, whose id is ${wanted}.`)];
  }
  if (statSync(masterKeyFile).mode & 0o004)
    return [warning(`Any user can read ${masterKeyFile}. Run chmod 600 on it.`)];
  return [ok(`The master key fits (id ${wanted}).`)];
}

async function checkClock(client: pg.Client, realTime: () => Date): Promise<Check> {
  const { ok, failed } = checksOf("clock");
  const asked = realTime().getTime();
  const { rows } = await client.query<{ at: Date }>("SELECT clock_timestamp() AS at");
  const theirs = rows[0]?.at.getTime() ?? asked;
  const seconds = Math.max(asked - theirs, theirs - realTime().getTime(), 0) / 1_000;
  if (seconds <= MAX_SKEW_SECONDS) return ok("This machine agrees with the database.");
  const way = asked > theirs ? "ahead of" : "behind";
  return failed(`This machine is ${Math.round(seconds)} seconds ${way} the database. Keep both on NTP.`);
}

function checkBackups(config: Config, now: Date): Check[] {
  if (config.databaseUrl || config.dailyBackups === 0) return [];
  const { ok, warning } = checksOf("backups");
  const [newest] = listBackups(config, "daily");
  if (!newest) return [warning("There is no daily backup yet. `rehita start` takes them.")];
  const { mtime } = statSync(newest);
  const words = `The last daily backup was written at ${spellDateAndTime(mtime)}.`;
  return [now.getTime() - mtime.getTime() < 2 * DAY_MS ? ok(words) : warning(words)];
}
