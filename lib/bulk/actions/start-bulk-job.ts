import type { z } from "zod";
import { type Actor, audit } from "@/lib/platform/audit";
import { DAY_MS } from "@/lib/platform/calendar";
import type { BulkJob } from "@/lib/platform/database";
import { lockJob, resumeJob } from "@/lib/platform/jobs/job";
import { Problem } from "@/lib/platform/problem";
import { typedText } from "@/lib/platform/typed-text";
import type { Portal } from "@/lib/registry/operations/portal";
import { actionOf } from "./bulk-action";
import { describeAction } from "./describe-action";
import { bulkJobInput, type BulkJobInput, requireBulkJob, stateOf } from "./require-bulk-job";

export const startInput = bulkJobInput.extend({ reason: typedText("a reason", 200) });

/** A preview's prices are honoured, so it must not stand for long. */
export function isStale(job: Pick<BulkJob, "createdAt">, now: Date): boolean {
  return now.getTime() - job.createdAt.getTime() > DAY_MS;
}

export async function isCancellation({ db }: Portal, { jobId }: z.output<typeof bulkJobInput>): Promise<boolean> {
  const job = await db.bulkJob.findUnique({ where: { id: jobId }, select: { action: true } });
  return job !== null && actionOf(job).type === "cancel";
}

/** Hands a finished preview to the worker. A job that has been started is left as it is. */
export async function startBulkJob(
  { db, clock }: Portal,
  actor: Actor,
  { jobId, reason }: z.output<typeof startInput>,
): Promise<void> {
  const now = await clock.now();
  await db.$transaction(async (tx) => {
    const job = await requireBulkJob(tx, jobId);
    if (job.startedAt) return;
    if (stateOf(job) !== "ready") throw new Problem("The preview is not finished yet.");
    if (isStale(job, now)) throw new Problem("This preview is more than a day old. Make a fresh one.");
    const count = await tx.bulkRow.count({ where: { jobId, state: "ready" } });
    if (count === 0) throw new Problem("Every name in this preview is skipped, so there is nothing to start.");

    await tx.bulkJob.update({ where: { id: jobId }, data: { reason, startedAt: now } });
    await resumeJob(tx, jobId, actor, { stage: "Sending to the registry", total: count });
    if (job.retryOfId && job.retriedState) {
      // The codes now live in this job alone, so that each is wiped when it is spent.
      const where = { jobId: job.retryOfId, state: job.retriedState, sealedCode: { not: null } };
      await tx.bulkRow.updateMany({ where, data: { sealedCode: null } });
    }
    const summary = `Started a bulk job: ${describeAction(actionOf(job), count)}. Reason: ${reason}`;
    await audit(tx, { at: now, actor, event: "bulk.start", subject: `bulk:${jobId}`, summary });
  });
}

/** Throws away a preview, with any UDAIs in it. */
export async function discardPreview({ db }: Portal, _actor: Actor, { jobId }: BulkJobInput): Promise<void> {
  await db.$transaction(async (tx) => {
    const header = await lockJob(tx, jobId);
    const job = await tx.bulkJob.findUnique({ where: { id: jobId } });
    if (job?.startedAt) throw new Problem(`${header?.actorName} has started this job, so it can only be stopped.`);
    if (job) await tx.job.delete({ where: { id: jobId } });
  });
}
