import { bulkKind } from "@/lib/bulk/actions/bulk-kind";
import { createBulkJob, type GivenRow } from "@/lib/bulk/actions/create-bulk-job";
import { isStale, startBulkJob } from "@/lib/bulk/actions/start-bulk-job";
import type { Actor } from "@/lib/platform/audit";
import type { Import } from "@/lib/platform/database";
import { noteProgress } from "@/lib/platform/jobs/job";
import { runJob } from "@/lib/platform/jobs/run-job";
import type { Portal } from "@/lib/registry/operations/portal";

async function* rowsToTransfer({ db, secrets }: Portal, importId: string): AsyncGenerator<GivenRow> {
  for (let after = 0; ;) {
    const rows = await db.importRow.findMany({
      where: { importId, outcome: "transfer", line: { gt: after } },
      orderBy: { line: "asc" },
      take: 2_000,
    });
    if (rows.length === 0) return;
    for (const { name, line, customerId, sealedUdai } of rows) {
      yield {
        name: name ?? "",
        line,
        customerId: customerId ?? undefined,
        udai: sealedUdai ? secrets.open(sealedUdai) : "",
      };
      after = line;
    }
  }
}

/** Gives the rows with a UDAI to a bulk job, and copies back what becomes of them. True once none is left. */
export async function transferRows(portal: Portal, actor: Actor, job: Import): Promise<boolean> {
  const { db, clock } = portal;
  const waiting = (): Promise<unknown> =>
    db.importRow.findFirst({ where: { importId: job.id, outcome: "transfer" }, select: { id: true } });
  if (!(await waiting())) return true;

  let bulk = job.bulkJobId ? await db.bulkJob.findUnique({ where: { id: job.bulkJobId } }) : null;
  if (!bulk || (!bulk.startedAt && isStale(bulk, await clock.now()))) {
    const rows = rowsToTransfer(portal, job.id);
    bulk = await createBulkJob(portal, actor, { action: { type: "transfer" }, rows, source: job.fileName });
    await db.import.update({ where: { id: job.id }, data: { bulkJobId: bulk.id } });
  }
  const jobId = bulk.id;
  if (!bulk.startedAt) {
    await runJob(portal, bulkKind, jobId);
    const anyReady = await db.bulkRow.findFirst({ where: { jobId, state: "ready" }, select: { position: true } });
    if (anyReady) await startBulkJob(portal, actor, { jobId, reason: job.reason ?? job.fileName });
  }

  const { done, total } = await db.job.findUniqueOrThrow({ where: { id: jobId } });
  await noteProgress(db, job.id, { stage: "Transferring", done, total });
  await db.$executeRaw`
    UPDATE "ImportRow" i SET "sealedUdai" = NULL,
      outcome = CASE b.state WHEN 'done' THEN 'transferred' WHEN 'stopped' THEN 'stopped' ELSE 'transferFailed' END,
      detail = CASE WHEN b.state = 'done' THEN coalesce(b.message, i.detail) ELSE b.message END
    FROM "BulkRow" b
    WHERE i."importId" = ${job.id}::uuid AND i.outcome = 'transfer' AND b."jobId" = ${jobId}::uuid AND b.line = i.line
      AND b.state IN ('done', 'failed', 'skipped', 'repeated', 'stopped')`;
  return !(await waiting());
}
