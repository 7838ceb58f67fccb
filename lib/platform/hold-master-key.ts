import type pg from "pg";
import { Problem } from "./problem";

const LOCK = "hashtextextended('master key', 0)";

/**
 * Runs as each of a process's connections opens. The lock lasts as long as the connection, so the key cannot be
 * rotated under one, and a process that has an old key gets no connection at all.
 */
export async function holdMasterKey(client: pg.ClientBase, keyId: string): Promise<void> {
  const lock = await client.query<{ held: boolean }>(`SELECT pg_try_advisory_lock_shared(${LOCK}) AS held`);
  if (!lock.rows[0]?.held) throw new Problem("The master key is being rotated. Start Rehita again when that is done.");
  if (((await storedKeyId(client)) ?? keyId) !== keyId) {
    throw new Problem("The master key has been changed. Start Rehita again with the new one.");
  }
}

/** Succeeds only while no process has a connection, and keeps them all out until the client ends. */
export async function takeMasterKey(client: pg.ClientBase): Promise<boolean> {
  const { rows } = await client.query<{ held: boolean }>(`SELECT pg_try_advisory_lock(${LOCK}) AS held`);
  return rows[0]?.held === true;
}

export async function storedKeyId(client: pg.ClientBase): Promise<string | undefined> {
  const { rows } = await client.query<{ masterKeyId: string }>('SELECT "masterKeyId" FROM "Installation"');
  return rows[0]?.masterKeyId;
}
