import { z } from "zod";
import type { Actor } from "@/lib/platform/audit";
import { toJson } from "@/lib/platform/database";
import { resumeJob } from "@/lib/platform/jobs/job";
import { Problem } from "@/lib/platform/problem";
import type { Portal } from "@/lib/registry/operations/portal";
import { actionOf } from "./bulk-action";
import { addBulkJob } from "./create-bulk-job";
import { bulkJobInput, requireBulkJob } from "./require-bulk-job";
import { isStale } from "./start-bulk-job";

export const retryInput = bulkJobInput.extend({ rows: z.enum(["failed", "stopped"]) });

/** Makes a fresh preview of the rows that are known not to be done. They are taken up once: a repeat finds that job. */
export async function retryBulkJob(
  { db, clock }: Portal,
  actor: Actor,
  { jobId, rows: state }: z.output<typeof retryInput>,
): Promise<{ id: string }> {
  const now = await clock.now();
  return db.$transaction(async (tx) => {
    const job = await requireBulkJob(tx, jobId);
    if (!job.header.endedAt) throw new Problem("This job is still at work. Wait for it to end, or stop it.");
    const earlier = await tx.bulkJob.findFirst({ where: { retryOfId: jobId, retriedState: state } });
    if (earlier) {
      if (!isStale(earlier, now) || (await requireBulkJob(tx, earlier.id)).startedAt) return { id: earlier.id };
      await tx.job.delete({ where: { id: earlier.id } });
    }

    const { id } = await addBulkJob(tx, actor, {
      action: toJson(actionOf(job)),
      source: state === "failed" ? "The failures of an earlier job" : "The rest of a stopped job",
      createdAt: now,
      codesGivenAt: job.codesGivenAt,
      reason: job.reason,
      retryOfId: jobId,
      retriedState: state,
    });
    const copied = await tx.$executeRaw`
      INSERT INTO "BulkRow" ("jobId", position, line, label, "customerId", "sealedCode", "expiresAt")
      SELECT ${id}::uuid, position, line, label, "customerId", "sealedCode", "expiresAt"
      FROM "BulkRow" WHERE "jobId" = ${jobId}::uuid AND state = ${state}::"BulkRowState"`;
    if (copied === 0) throw new Problem("This job has no such rows to try again.");
    await resumeJob(tx, id, actor, { total: copied });
    return { id };
  });
}
