import type { Transaction } from "./database";

/** Storing, matching, settling and closing take turns on a connection, each until its transaction ends. */
export async function lockLedger(tx: Transaction, connectionId: string): Promise<void> {
  await tx.$executeRaw`SELECT pg_advisory_xact_lock(hashtextextended(${`ledger:${connectionId}`}, 0))`;
}
