import { z } from "zod";
import { type BulkJob, type Job, type Transaction } from "@/lib/platform/database";
import { lockJob } from "@/lib/platform/jobs/job";
import { Problem } from "@/lib/platform/problem";

export const bulkJobInput = z.object({ jobId: z.guid() });
export type BulkJobInput = z.output<typeof bulkJobInput>;

export type WholeBulkJob = BulkJob & { header: Job };

export type BulkJobState = "checking" | "ready" | "running" | "stopping" | "stopped" | "finished";

export function stateOf({ startedAt, header }: WholeBulkJob): BulkJobState {
  if (!startedAt) return header.state === "waiting" && header.total !== null ? "ready" : "checking";
  if (header.endedAt) return header.state === "done" ? "finished" : "stopped";
  return header.stoppedByName ? "stopping" : "running";
}

/** Whatever moves a job or its rows holds this lock, so a stop never crosses with more work being queued. */
export async function requireBulkJob(tx: Transaction, id: string): Promise<WholeBulkJob> {
  const header = await lockJob(tx, id);
  const job = await tx.bulkJob.findUnique({ where: { id } });
  if (!job || !header) throw new Problem("There is no such job. Its preview may have been discarded.");
  return { ...job, header };
}
