import { DAY_MS } from "@/lib/platform/calendar";
import { CODE_KEPT_DAYS } from "@/lib/registry/operations/evidence";
import type { Portal } from "@/lib/registry/operations/portal";

const PREVIEW_KEPT_DAYS = 7;

/** Drops previews that nobody started, and wipes UDAIs that are too old to use. */
export async function tidyBulkJobs({ db, clock }: Portal): Promise<void> {
  const now = await clock.now();
  const ago = (days: number): Date => new Date(now.getTime() - days * DAY_MS);
  await db.job.deleteMany({ where: { bulk: { startedAt: null, createdAt: { lt: ago(PREVIEW_KEPT_DAYS) } } } });

  const old = await db.bulkJob.findMany({ where: { codesGivenAt: { lt: ago(CODE_KEPT_DAYS) } }, select: { id: true } });
  for (const { id } of old) {
    await db.bulkRow.updateMany({ where: { jobId: id, sealedCode: { not: null } }, data: { sealedCode: null } });
    await db.bulkJob.updateMany({ where: { id }, data: { codesGivenAt: null } });
  }
}
