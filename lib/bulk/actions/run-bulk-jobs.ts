import { audit, portalActor } from "@/lib/platform/audit";
import type { BulkJob, BulkRow, Transaction } from "@/lib/platform/database";
import { zonesHeldOff } from "@/lib/registry/breaker";
import type { Draft } from "@/lib/registry/operations/journal";
import type { Portal } from "@/lib/registry/operations/portal";
import { type Queued, queueMany, queueTogether, withdrawMany } from "@/lib/registry/operations/queue-many";
import { actionOf } from "./bulk-action";
import { describeAction } from "./describe-action";
import { nextRows, nextRowsOutside } from "./next-rows";
import { lockBulkJob } from "./require-bulk-job";
import { tallyRows } from "./tally-rows";
import type { NamedRow } from "./tasks/task";
import { taskFor } from "./tasks/tasks";

/** The most writes that a job has in the journal at once: enough to keep it busy, and quick to take back. */
export const WINDOW = 250;
const ROWS_PER_TRANSACTION = 50;
const WAITING = "It has been asked for, and waits for its registrar’s answer. Follow it under Transfers.";

/** Keeps each running job's window full, and ends those with nothing left. */
export async function runBulkJobs(portal: Portal, signal: AbortSignal): Promise<void> {
  const failures = new Map<string, unknown>();
  for (let fed = true; fed && !signal.aborted;) {
    fed = false;
    const jobs = await portal.db.bulkJob.findMany({
      where: { state: { in: ["running", "stopping"] }, id: { notIn: [...failures.keys()] } },
      select: { id: true },
    });
    for (const { id } of jobs) {
      try {
        if (await advanceJob(portal, id)) fed = true;
      } catch (error) {
        failures.set(id, error);
      }
    }
  }
  if (failures.size > 0) throw [...failures.values()][0];
}

/** One step, in one transaction, so a crash leaves each row either ready or in the journal. True if it fed any. */
export async function advanceJob(portal: Portal, jobId: string): Promise<boolean> {
  const now = await portal.clock.now();
  return portal.db.$transaction(async (tx) => {
    const job = await lockBulkJob(tx, jobId);
    if (job?.state !== "running" && job?.state !== "stopping") return false;
    const actor = { id: job.startedById, name: job.startedByName ?? portalActor.name };
    const draft: Draft = { platform: portal, tx, actor, now, background: true };

    if (job.state === "stopping") await withdraw(portal, draft, job);
    await collectOutcomes(tx, jobId);
    const underWay = await tx.bulkRow.count({ where: { jobId, state: "underWay" } });
    if (job.state === "running" && (await feed(draft, job, await rowsToFeed(tx, job, underWay)))) return true;
    if (underWay === 0) await end(draft, job);
    return false;
  });
}

/** Writes that wait for a silent registry take no room in the window from the job's other zones. */
async function rowsToFeed(tx: Transaction, { id: jobId, holdUp }: BulkJob, underWay: number): Promise<BulkRow[]> {
  const hasRoom = (taken: number): boolean => taken + ROWS_PER_TRANSACTION <= WINDOW;
  const zones = hasRoom(underWay) ? [] : await zonesHeldOff(tx);
  if (zones.length === 0) {
    if (holdUp) await tx.bulkJob.update({ where: { id: jobId }, data: { holdUp: null } });
    return hasRoom(underWay) ? nextRows(tx, jobId, "ready", ROWS_PER_TRANSACTION) : [];
  }

  const stuck = zones.map((zone) => ({ name: { endsWith: `.${zone}` } }));
  const moving = await tx.bulkRow.count({ where: { jobId, state: "underWay", NOT: stuck } });
  // Once it is noted that only those zones are left, a long job is not searched again at every round.
  const onlyThose = `The rest wait for the ${zones.map((zone) => `.${zone}`).join(" or ")} registry, which has stopped answering.`;
  if (!hasRoom(moving) || holdUp === onlyThose) return [];
  const rows = await nextRowsOutside(tx, jobId, zones, ROWS_PER_TRANSACTION);
  if (rows.length === 0 && moving === 0) await tx.bulkJob.update({ where: { id: jobId }, data: { holdUp: onlyThose } });
  return rows;
}

async function feed(draft: Draft, job: BulkJob, rows: BulkRow[]): Promise<boolean> {
  const { tx, actor, now } = draft;
  if (rows.length === 0) return false;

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
  return true;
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
  const actor = { id: null, name: job.stoppedByName ?? portalActor.name };
  const ids = await withdrawMany(
    portal,
    { ...draft, actor },
    rows.flatMap(({ operationId }) => operationId ?? []),
  );
  await draft.tx.bulkRow.updateMany({
    where: { jobId: job.id, state: "underWay", operationId: { in: ids } },
    data: { state: "stopped" },
  });
}

/** A row fails only when the journal is certain that its write was not done. */
async function collectOutcomes(tx: Transaction, jobId: string): Promise<void> {
  await tx.$executeRaw`
    UPDATE "BulkRow" r SET
      state = CASE WHEN o.state = 'done' THEN 'done' ELSE 'failed' END::"BulkRowState",
      message = CASE WHEN o.result->>'waitsUntil' IS NULL THEN o.fault->>'message' ELSE ${WAITING} END,
      "newExpiresAt" = (o.result->>'expiresAt')::timestamptz,
      "sealedCode" = CASE WHEN o.state = 'done' OR o.fault->>'cause' = 'wrongCode' THEN NULL ELSE r."sealedCode" END
    FROM "Operation" o
    WHERE r."jobId" = ${jobId}::uuid AND r.state = 'underWay'
      AND o.id = r."operationId" AND o.state IN ('done', 'refused')`;
}

async function end({ tx, actor, now }: Draft, job: BulkJob): Promise<void> {
  await tx.bulkRow.updateMany({ where: { jobId: job.id, state: "ready" }, data: { state: "stopped", message: null } });
  const { counts, toDo } = (await tallyRows(tx, [job.id]))(job.id);
  const state = counts.stopped > 0 ? "stopped" : "finished";
  await tx.bulkJob.update({ where: { id: job.id }, data: { state, endedAt: now, holdUp: null } });
  const outcome = `${counts.done} done, ${counts.failed} failed${counts.stopped > 0 ? `, ${counts.stopped} not sent` : ""}`;
  const summary = `A bulk job ${state}: ${describeAction(actionOf(job), toDo)}. ${outcome}`;
  await audit(tx, { at: now, actor, event: "bulk.end", subject: `bulk:${job.id}`, summary });
}
