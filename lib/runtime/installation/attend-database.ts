import { setTimeout as pause } from "node:timers/promises";
import type pg from "pg";
import type { Log } from "@/lib/platform/log";
import { connect } from "@/lib/platform/postgres/connect";
import { ensureDatabase } from "@/lib/platform/postgres/ensure-database";
import { findPending, readApplied, readMigrations } from "@/lib/platform/postgres/migrate";
import { Problem } from "@/lib/platform/problem";
import { portalMigrations } from "./open-database";

const ATTENDANCE_LOCK = 64_003;
const CHECK_MS = 2_000;

interface Attendance {
  /** Settles if another release migrates the database, which this one must then leave alone. */
  outdated: Promise<Problem>;
  leave(): Promise<void>;
}

/** Shows that this process uses the database, for as long as it does. It waits for a restore that is under way. */
export async function attendDatabase(url: string, log: Log): Promise<Attendance> {
  await ensureDatabase(url);
  const migrations = readMigrations(portalMigrations());
  const leaving = new AbortController();
  let client: pg.Client | undefined = await arrive(url);

  async function watch(): Promise<Problem | undefined> {
    for (;;) {
      await pause(CHECK_MS, undefined, { signal: leaving.signal }).catch(() => undefined);
      if (leaving.signal.aborted) return undefined;
      let applied;
      try {
        if (!client) {
          client = await arrive(url);
          log.info("The database is back");
        }
        applied = await readApplied(client);
      } catch (err) {
        if (client && !leaving.signal.aborted) log.warn({ err }, "The database has gone away");
        await client?.end();
        client = undefined;
        continue;
      }
      try {
        findPending(migrations, applied);
      } catch (problem) {
        return problem as Problem;
      }
    }
  }

  const watching = watch();
  return {
    outdated: new Promise((resolve) => void watching.then((problem) => problem && resolve(problem))),
    async leave() {
      leaving.abort();
      await watching;
      await client?.end();
    },
  };
}

async function arrive(url: string): Promise<pg.Client> {
  const client = await connect(url);
  await client.query("SELECT pg_advisory_lock_shared($1)", [ATTENDANCE_LOCK]);
  return client;
}

/** Keeps every other process of the portal, on any machine, away until the client ends. */
export async function takeDatabase(client: pg.Client): Promise<void> {
  const { rows } = await client.query<{ alone: boolean }>("SELECT pg_try_advisory_lock($1) AS alone", [
    ATTENDANCE_LOCK,
  ]);
  if (!rows[0]?.alone) {
    throw new Problem("Rehita is running on this database. Stop every process of it, on every machine, first.");
  }
}
