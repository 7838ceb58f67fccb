import { setMaxListeners } from "node:events";
import { setTimeout as wait } from "node:timers/promises";
import type pg from "pg";
import type { Platform } from "./platform";

/** One connection holds all of a process's locks. With one each, many routines at once would use up the pool. */
interface Locks {
  session: Promise<pg.PoolClient>;
  /** PostgreSQL lets a session take a lock twice, so this keeps the process's own callers apart. */
  names: Set<string>;
  /** The last query, since a connection takes one at a time. */
  latest: Promise<unknown>;
  failed?: boolean;
  /** Aborted if the connection, and so every lock on it, is lost. */
  lost: AbortController;
  onError(): void;
}

const RETRY_MS = 50;
const locksOf = new WeakMap<pg.Pool, Locks>();

/**
 * Runs work that only one process may do at a time. The lock is PostgreSQL's, so it ends with the process.
 * With "skip" it gives false at once if another holds the lock.
 * `lost` is aborted if the lock goes meanwhile, as when PostgreSQL restarts, since another process may then take it.
 */
export async function exclusively(
  platform: Platform,
  name: string,
  ifBusy: "wait" | "skip",
  work: (lost: AbortSignal) => Promise<void>,
): Promise<boolean> {
  while (!(await tryWithLock(platform, name, work))) {
    if (ifBusy === "skip") return false;
    await wait(RETRY_MS);
  }
  return true;
}

async function tryWithLock(
  { pool }: Platform,
  name: string,
  work: (lost: AbortSignal) => Promise<void>,
): Promise<boolean> {
  const known = locksOf.get(pool);
  const locks = known && !known.failed ? known : openLocks(pool);
  if (locks.names.has(name)) return false;
  locks.names.add(name);
  try {
    if (!(await call(locks, "pg_try_advisory_lock", name))) return false;
    await work(locks.lost.signal).finally(() => call(locks, "pg_advisory_unlock", name).catch(() => undefined));
    return true;
  } finally {
    locks.names.delete(name);
    if (locks.names.size === 0) await closeLocks(pool, locks);
  }
}

function openLocks(pool: pg.Pool): Locks {
  const lost = new AbortController();
  setMaxListeners(0, lost.signal);
  function onError(): void {
    locks.failed = true;
    lost.abort();
  }
  const session = pool.connect().then((client) => client.on("error", onError));
  const locks: Locks = { session, names: new Set(), latest: Promise.resolve(), lost, onError };
  locksOf.set(pool, locks);
  return locks;
}

async function closeLocks(pool: pg.Pool, locks: Locks): Promise<void> {
  if (locksOf.get(pool) === locks) locksOf.delete(pool);
  const client = await locks.session.catch(() => undefined);
  // A connection that may still hold a lock must not go back to the pool.
  client?.off("error", locks.onError).release(locks.failed);
}

function call(locks: Locks, action: "pg_try_advisory_lock" | "pg_advisory_unlock", name: string): Promise<boolean> {
  const result = locks.latest.then(async () => {
    const client = await locks.session;
    const { rows } = await client.query<{ done: boolean }>(`SELECT ${action}(hashtextextended($1, 0)) AS done`, [name]);
    return rows[0]?.done === true;
  });
  locks.latest = result.catch(() => (locks.failed = true));
  return result;
}
