import { audit } from "@/lib/platform/audit";
import type { BulkJob, BulkRow, Transaction } from "@/lib/platform/database";
import { actorOf, type JobOf, type Next, noteProgress, stopperOf } from "@/lib/platform/jobs/job";
import { lock } from "@/lib/platform/locks";
import { zonesHeldOff } from "@/lib/registry/breaker";
import type { Draft } from "@/lib/registry/operations/journal";
import type { Portal } from "@/lib/registry/operations/portal";
import { type Queued, queueMany, queueTogether, withdrawMany } from "@/lib/registry/operations/queue-many";
import { actionOf } from "./bulk-action";
import { describeAction } from "./describe-action";
import { nextRows, nextRowsOutside } from "./next-rows";
import { requireBulkJob, type WholeBulkJob } from "./require-bulk-job";
import { tallyRows } from "./tally-rows";
import type { NamedRow } from "./tasks/task";
import { taskFor } from "./tasks/tasks";

/** The most writes that a job has in the journal at once: enough to keep it busy, and quick to take back. */
export const WINDOW = 250;
const ROWS_PER_TRANSACTION = 50;
const WAITING = "It has been asked for, and waits for its registrar’s answer. Follow it under Transfers.";

/** Keeps a job's window full. It is one transaction, so a crash leaves each row either ready or in the journal. */
export async function advanceJob(portal: Portal, jobId: string): Promise<Next> {
  const now = await portal.clock.now();
  return portal.db.$transaction(async (tx) => {
    // Two jobs would each lock their rows' customers and names in an order of their own.
    await lock(tx, "bulk feeds");
    const job = await requireBulkJob(tx, jobId);
    const draft: Draft = { platform: portal, tx, actor: actorOf(job.header), now, background: true };
    const stopper = stopperOf(job.header);

    if (stopper) await withdraw(portal, { ...draft, actor: stopper }, job);
    const collected = await collectOutcomes(tx, jobId);
    const underWay = await tx.bulkRow.count({ where: { jobId, state: "underWay" } });
    const rows = stopper ? [] : await rowsToFeed(tx, job, underWay);
    const feeding = Array.isArray(rows) && rows.length > 0;
    const settled = collected + (feeding ? await feed(draft, job, rows) : 0);
    if (settled > 0) await noteProgress(tx, jobId, { done: job.header.done + settled });

    if (feeding) return "more";
    if (underWay > 0) return Array.isArray(rows) ? "later" : rows;
    return (await tx.bulkRow.findFirst({ where: { jobId, state: { in: ["ready", "stopped"] } } })) ? "stopped" : "done";
  });
}

/** Writes that wait for a silent registry take no room in the window from the job's other zones. */
async function rowsToFeed(
  tx: Transaction,
  { id: jobId, header }: WholeBulkJob,
  underWay: number,
): Promise<BulkRow[] | { heldUp: string }> {
  const hasRoom = (taken: number): boolean => taken + ROWS_PER_TRANSACTION <= WINDOW;
  const zones = hasRoom(underWay) ? [] : await zonesHeldOff(tx);
  if (zones.length === 0) return hasRoom(underWay) ? nextRows(tx, jobId, "ready", ROWS_PER_TRANSACTION) : [];

  const stuck = zones.map((zone) => ({ name: { endsWith: `.${zone}` } }));
  const moving = await tx.bulkRow.count({ where: { jobId, state: "underWay", NOT: stuck } });
  // Once it is noted that only those zones are left, a long job is not searched again at every round.
  const heldUp = `The rest wait for the ${zones.map((zone) => `.${zone}`).join(" or ")} registry, which has stopped answering.`;
  if (header.failure === heldUp) return { heldUp };
  if (!hasRoom(moving)) return [];
  const rows = await nextRowsOutside(tx, jobId, zones, ROWS_PER_TRANSACTION);
  return rows.length === 0 && moving === 0 ? { heldUp } : rows;
}

/** Gives the number of rows that failed before they reached the journal. */
async function feed(draft: Draft, job: BulkJob, rows: BulkRow[]): Promise<number> {
  const { tx, actor, now } = draft;
  const note = job.reason ?? "";
  const queued = await queueRows(draft, job, rows);
  const moves = queued.map((outcome, index) => ({
    position: rows[index]?.position,
    ...("problem" in outcome
      ? { state: "failed", message: outcome.problem.message }
      : { state: "underWay", ...outcome }),
  }));
  await tx.$executeRaw`
    UPDATE "BulkRow" r SET (state, message, "operationId") = (m.state, m.message, m."operationId")
    FROM jsonb_populate_recordset(NULL::"BulkRow", ${JSON.stringify(moves)}::jsonb) m
    WHERE r."jobId" = ${job.id}::uuid AND r.position = m.position
      AND r.position = ANY(${rows.map(({ position }) => position)}::int[])`;

  // Each domain's own timeline says why.
  const entries = queued.flatMap((outcome, index) => {
    if ("problem" in outcome) return [];
    const { name, label } = rows[index] ?? {};
    const summary = `Put ${label} in a bulk job. Reason: ${note}`;
    return { at: now, actor, event: "bulk.queue", subject: `domain:${name}`, summary, ...outcome };
  });
  await audit(tx, ...entries);
  return rows.length - entries.length;
}

async function queueRows(draft: Draft, job: BulkJob, rows: BulkRow[]): Promise<Queued[]> {
  const action = actionOf(job);
  const task = taskFor(action);
  const named = rows.map((row) => ({ ...row, name: row.name ?? "" }));
  const shared = { action, previewedAt: job.createdAt, note: job.reason ?? "" };
  const writesBy = <Planned>(plan: (row: NamedRow) => Planned): { key: string; plan: () => Planned }[] =>
    named.map((row) => ({ key: `bulk ${job.id} ${row.position}`, plan: () => plan(row) }));

  if ("plan" in task)
    return queueMany(
      draft,
      writesBy((row) => task.plan(draft, { ...shared, row })),
    );
  const plan = await task.planner(draft, named, job.createdAt);
  return queueTogether(
    draft,
    writesBy((row) => plan({ ...shared, row })),
  );
}

async function withdraw(portal: Portal, draft: Draft, job: BulkJob): Promise<void> {
  const rows = await draft.tx.bulkRow.findMany({
    where: { jobId: job.id, state: "underWay" },
    select: { operationId: true },
  });
  const ids = await withdrawMany(
    portal,
    draft,
    rows.flatMap(({ operationId }) => operationId ?? []),
  );
  await draft.tx.bulkRow.updateMany({
    where: { jobId: job.id, state: "underWay", operationId: { in: ids } },
    data: { state: "stopped" },
  });
}

/** A row fails only when the journal is certain that its write was not done. */
function collectOutcomes(tx: Transaction, jobId: string): Promise<number> {
  return tx.$executeRaw`
    UPDATE "BulkRow" r SET
      state = CASE WHEN o.state = 'done' THEN 'done' ELSE 'failed' END::"BulkRowState",
      message = CASE WHEN o.result->>'waitsUntil' IS NULL THEN o.fault->>'message' ELSE ${WAITING} END,
      "newExpiresAt" = (o.result->>'expiresAt')::timestamptz,
      "sealedCode" = CASE WHEN o.state = 'done' OR o.fault->>'cause' = 'wrongCode' THEN NULL ELSE r."sealedCode" END
    FROM "Operation" o
    WHERE r."jobId" = ${jobId}::uuid AND r.state = 'underWay'
      AND o.id = r."operationId" AND o.state IN ('done', 'refused')`;
}

export async function closeRows(tx: Transaction, header: JobOf<object, object>, now: Date): Promise<void> {
  const job = await tx.bulkJob.findUniqueOrThrow({ where: { id: header.id } });
  await tx.bulkRow.updateMany({ where: { jobId: job.id, state: "ready" }, data: { state: "stopped", message: null } });
  const { counts, toDo } = (await tallyRows(tx, [job.id]))(job.id);
  const state = counts.stopped > 0 ? "stopped" : "finished";
  const outcome = `${counts.done} done, ${counts.failed} failed${counts.stopped > 0 ? `, ${counts.stopped} not sent` : ""}`;
  const summary = `A bulk job ${state}: ${describeAction(actionOf(job), toDo)}. ${outcome}`;
  await audit(tx, { at: now, actor: actorOf(header), event: "bulk.end", subject: `bulk:${job.id}`, summary });
}
