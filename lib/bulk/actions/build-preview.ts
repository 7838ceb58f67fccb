import { exclusively } from "@/lib/platform/exclusively";
import { severalAtOnce } from "@/lib/platform/lists";
import { Problem } from "@/lib/platform/problem";
import type { Portal } from "@/lib/registry/operations/portal";
import type { Lane } from "@/lib/registry/routines/lanes";
import { type CheckedRow, checkRows } from "./check-rows";
import { nextRows } from "./next-rows";
import { lockBulkJob } from "./require-bulk-job";

export const ROWS_PER_CHECK = 500;

function toColumns(row: CheckedRow): object {
  const { position, label, name, customerId, sealedCode, state, cents, expiresAt, found, message } = row;
  return { position, label, name, customerId, sealedCode, state, cents, expiresAt, found, message };
}

/** Checks a job's next rows, and says whether it has more. What it throws is also noted on the job. */
async function checkNextRows(portal: Portal, jobId: string): Promise<boolean> {
  const { db } = portal;
  const job = await db.bulkJob.findUnique({ where: { id: jobId, state: "checking" } });
  if (!job) return false;
  const rows = await nextRows(db, jobId, "unchecked", ROWS_PER_CHECK);
  const checked = await checkRows(portal, job, rows).catch(async (error: unknown) => {
    const holdUp = error instanceof Problem ? error.message : "Rehita met a fault of its own.";
    await db.bulkJob.updateMany({ where: { id: jobId }, data: { holdUp } });
    throw error;
  });

  const more = rows.length === ROWS_PER_CHECK;
  return db.$transaction(async (tx) => {
    if (!(await lockBulkJob(tx, jobId))) return false;
    // The bounds keep PostgreSQL to these rows even when its statistics know nothing of this job yet.
    await tx.$executeRaw`
      UPDATE "BulkRow" r
      SET (label, name, "customerId", "sealedCode", state, cents, "expiresAt", found, message) =
        (c.label, c.name, c."customerId", c."sealedCode", c.state, c.cents, c."expiresAt", c.found, c.message)
      FROM jsonb_populate_recordset(NULL::"BulkRow", ${JSON.stringify(checked.map(toColumns))}::jsonb) c
      WHERE r."jobId" = ${jobId}::uuid AND r.position = c.position
        AND r.position BETWEEN ${rows[0]?.position ?? 0} AND ${rows.at(-1)?.position ?? 0}`;
    await tx.bulkJob.update({ where: { id: jobId }, data: { holdUp: null, state: more ? "checking" : "ready" } });
    return more;
  });
}

async function checkAlone(portal: Portal, jobId: string, ifBusy: "wait" | "skip"): Promise<boolean> {
  let more = false;
  await exclusively(portal, `bulk preview ${jobId}`, ifBusy, async () => {
    more = await checkNextRows(portal, jobId);
  });
  return more;
}

/** Finishes a preview here and now, for a caller that cannot count on a worker. */
export async function buildPreview(portal: Portal, jobId: string): Promise<void> {
  while (await checkAlone(portal, jobId, "wait"));
}

/** A list can name any zones, so each unfinished preview is a lane. */
export function openPreviews({ db }: Portal): Promise<Lane[]> {
  return db.bulkJob.findMany({ where: { state: "checking" }, select: { id: true } });
}

/** Works on one unfinished preview, or on all side by side, so that a small one never waits for a large one. */
export async function buildPreviews(portal: Portal, signal: AbortSignal, jobId?: string): Promise<void> {
  await severalAtOnce(jobId ? [{ id: jobId }] : await openPreviews(portal), Infinity, async ({ id }) => {
    while (!signal.aborted && (await checkAlone(portal, id, "skip")));
  });
}
