import type { Platform } from "./platform";

/**
 * Runs work that only one process may do at a time. The lock is PostgreSQL's, so it ends with the process.
 * With "skip" it gives false at once if another holds the lock.
 */
export async function exclusively(
  { pool, log }: Platform,
  name: string,
  ifBusy: "wait" | "skip",
  work: () => Promise<void>,
): Promise<boolean> {
  const client = await pool.connect();
  const lost = (err: Error): void => log.warn({ err, name }, "The connection that held a lock was lost");
  client.on("error", lost);
  let unlocked = false;
  try {
    const take = ifBusy === "wait" ? "pg_advisory_lock" : "pg_try_advisory_lock";
    const { rows } = await client.query<{ held: unknown }>(`SELECT ${take}(hashtextextended($1, 0)) AS held`, [name]);
    if (rows[0]?.held === false) {
      unlocked = true;
      return false;
    }
    try {
      await work();
    } finally {
      await client.query("SELECT pg_advisory_unlock(hashtextextended($1, 0))", [name]);
      unlocked = true;
    }
    return true;
  } finally {
    client.off("error", lost);
    // A connection that may still hold the lock must not go back to the pool.
    client.release(!unlocked);
  }
}
