import type { BulkJob } from "@/lib/platform/database";
import { lockJob, type Next, noteProgress } from "@/lib/platform/jobs/job";
import type { Portal } from "@/lib/registry/operations/portal";
import { type CheckedRow, checkRows } from "./check-rows";
import { nextRows } from "./next-rows";

export const ROWS_PER_CHECK = 500;

function toColumns(row: CheckedRow): object {
  const { position, label, name, customerId, sealedCode, state, cents, expiresAt, found, message } = row;
  return { position, label, name, customerId, sealedCode, state, cents, expiresAt, found, message };
}

export async function checkNextRows(portal: Portal, job: BulkJob): Promise<Next> {
  const { db } = portal;
  const jobId = job.id;
  const rows = await nextRows(db, jobId, "unchecked", ROWS_PER_CHECK);
  const checked = await checkRows(portal, job, rows);
  return db.$transaction(async (tx) => {
    const header = await lockJob(tx, jobId);
    if (!header) return "later";
    // The bounds keep PostgreSQL to these rows even when its statistics know nothing of this job yet.
    await tx.$executeRaw`
      UPDATE "BulkRow" r
      SET (label, name, "customerId", "sealedCode", state, cents, "expiresAt", found, message) =
        (c.label, c.name, c."customerId", c."sealedCode", c.state, c.cents, c."expiresAt", c.found, c.message)
      FROM jsonb_populate_recordset(NULL::"BulkRow", ${JSON.stringify(checked.map(toColumns))}::jsonb) c
      WHERE r."jobId" = ${jobId}::uuid AND r.position = c.position
        AND r.position BETWEEN ${rows[0]?.position ?? 0} AND ${rows.at(-1)?.position ?? 0}`;
    await noteProgress(tx, jobId, { stage: "Checking names", done: header.done + rows.length });
    return rows.length === ROWS_PER_CHECK ? "more" : "waiting";
  });
}
