import { z } from "zod";
import type { BulkJob, Transaction } from "@/lib/platform/database";
import { Problem } from "@/lib/platform/problem";

export const bulkJobInput = z.object({ jobId: z.guid() });
export type BulkJobInput = z.output<typeof bulkJobInput>;

/** Whatever moves a job or its rows holds this lock, so a stop never crosses with more work being queued. */
export async function lockBulkJob(tx: Transaction, id: string): Promise<BulkJob | null> {
  await tx.$executeRaw`SELECT FROM "BulkJob" WHERE id = ${id}::uuid FOR NO KEY UPDATE`;
  return tx.bulkJob.findUnique({ where: { id } });
}

export async function requireBulkJob(tx: Transaction, id: string): Promise<BulkJob> {
  const job = await lockBulkJob(tx, id);
  if (!job) throw new Problem("There is no such job. Its preview may have been discarded.");
  return job;
}
