import type { BulkRow, BulkRowState, Transaction } from "@/lib/platform/database";

/** A job's first rows in a state, at the same cost however far through it is. */
export async function nextRows(db: Transaction, jobId: string, state: BulkRowState, limit: number): Promise<BulkRow[]> {
  // Asked with "state =", PostgreSQL may walk the primary key past every row that is already dealt with.
  return db.$queryRaw<BulkRow[]>`
    SELECT * FROM (
      SELECT * FROM "BulkRow" WHERE ("jobId", state) >= (${jobId}::uuid, ${state}::"BulkRowState")
      ORDER BY "jobId", state, position LIMIT ${limit}) next
    WHERE "jobId" = ${jobId}::uuid AND state = ${state}::"BulkRowState" ORDER BY position`;
}
