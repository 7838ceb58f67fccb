import { type Actor, audit } from "@/lib/platform/audit";
import { Problem } from "@/lib/platform/problem";
import type { Portal } from "@/lib/registry/operations/portal";
import { type BulkJobInput, lockBulkJob, requireBulkJob } from "./require-bulk-job";
import { advanceJob } from "./run-bulk-jobs";

/** Sends nothing more. Whatever has left for the registry is still settled, and charged if it was done. */
export async function stopBulkJob(portal: Portal, actor: Actor, { jobId }: BulkJobInput): Promise<void> {
  const at = await portal.clock.now();
  await portal.db.$transaction(async (tx) => {
    const job = await requireBulkJob(tx, jobId);
    if (job.state !== "running") return;
    await tx.bulkJob.update({ where: { id: jobId }, data: { state: "stopping", stoppedByName: actor.name } });
    const summary = `Stopped a bulk job, whose reason was: ${job.reason}`;
    await audit(tx, { at, actor, event: "bulk.stop", subject: `bulk:${jobId}`, summary });
  });
  await advanceJob(portal, jobId);
}

/** Throws away a preview, with any UDAIs in it. */
export async function discardPreview({ db }: Portal, _actor: Actor, { jobId }: BulkJobInput): Promise<void> {
  await db.$transaction(async (tx) => {
    const job = await lockBulkJob(tx, jobId);
    if (job?.startedAt) throw new Problem(`${job.startedByName} has started this job, so it can only be stopped.`);
    await tx.bulkJob.deleteMany({ where: { id: jobId } });
  });
}
