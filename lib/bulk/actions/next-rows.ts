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

/** Its first ready rows whose names are not in these zones. It has to walk past those. */
export function nextRowsOutside(db: Transaction, jobId: string, zones: string[], limit: number): Promise<BulkRow[]> {
  return db.$queryRaw<BulkRow[]>`
    SELECT * FROM "BulkRow" WHERE "jobId" = ${jobId}::uuid AND state = 'ready'
      AND name NOT LIKE ALL (${zones.map((zone) => `%.${zone}`)}::text[])
    ORDER BY position LIMIT ${limit}`;
}
