import { z } from "zod";
import { stopBulkJob } from "@/lib/bulk/actions/stop-bulk-job";
import { type Actor, audit } from "@/lib/platform/audit";
import { type Import, Prisma, toJson, type Transaction } from "@/lib/platform/database";
import { exclusively } from "@/lib/platform/exclusively";
import { Problem } from "@/lib/platform/problem";
import { typedText } from "@/lib/platform/typed-text";
import type { Portal } from "@/lib/registry/operations/portal";
import { layoutOf } from "./fields";
import { summariseImport, tallyImport } from "./tally-import";

export const importId = z.object({ id: z.guid() });
export const startInput = importId.extend({
  reason: typedText("a reason", 200),
  /** Customers that we have take the changes that the preview showed. */
  update: z.boolean().optional(),
});

export async function requireImport(db: Transaction, id: string): Promise<Import> {
  const job = await db.import.findUnique({ where: { id } });
  if (!job) throw new Problem("That import is no longer kept. Choose the file again.");
  return job;
}

/** One process at a time works on an import, and it sees the import as it stands once it is that one. */
export async function holdImport(
  portal: Portal,
  id: string,
  ifBusy: "wait" | "skip",
  work: (job: Import) => Promise<void>,
): Promise<void> {
  await exclusively(portal, `import ${id}`, ifBusy, async () => {
    const job = await portal.db.import.findUnique({ where: { id } });
    if (job) await work(job);
  });
}

/** Hands a finished preview to the worker. One that has been started is left as it is. */
export async function startImport(
  { db, clock }: Portal,
  actor: Actor,
  { id, reason, update }: z.output<typeof startInput>,
): Promise<void> {
  const at = await clock.now();
  await db.$transaction(async (tx) => {
    const { count } = await tx.import.updateMany({
      where: { id, state: "previewed" },
      data: {
        ...{ state: "running", reason, atLine: 0, handled: 0, attended: false },
        ...{ actorId: actor.id, actorName: actor.name, touchedAt: clock.real() },
      },
    });
    const job = await requireImport(tx, id);
    if (!job.reason) throw new Problem("The preview is not finished yet.");
    const summary = `Started to import ${job.kind} from ${job.fileName}. Reason: ${reason}`;
    if (count === 0) return;
    if (update) await tx.import.update({ where: { id }, data: { layout: toJson({ ...layoutOf(job), update }) } });
    await audit(tx, { at, actor, event: "import.start", subject: `import:${id}`, summary });
  });
}

export async function endImport(
  { db, clock }: Portal,
  actor: Actor,
  job: Import,
  state: "done" | "stopped",
): Promise<void> {
  const at = await clock.now();
  await db.$transaction(async (tx) => {
    const importId = job.id;
    await tx.importRow.updateMany({
      where: { importId, applied: false },
      data: {
        outcome: "stopped",
        detail: null,
        warning: null,
        changes: Prisma.DbNull,
        customerId: null,
        customerName: null,
        newReference: null,
      },
    });
    await tx.importRow.updateMany({ where: { importId, outcome: "transfer" }, data: { outcome: "stopped" } });
    await tx.importRow.updateMany({ where: { importId, sealedUdai: { not: null } }, data: { sealedUdai: null } });
    await tx.import.update({ where: { id: importId }, data: { state, failure: null, touchedAt: clock.real() } });
    const outcome = summariseImport(await tallyImport(tx, importId), true);
    const summary = `${state === "done" ? "Imported" : "Stopped importing"} ${job.kind} from ${job.fileName}: ${outcome}`;
    await audit(tx, { at, actor, event: "import.end", subject: `import:${importId}`, summary });
  });
}

/** Rows that are done stay done. Transfers that have left are settled before the import ends. */
export async function stopImport(portal: Portal, actor: Actor, { id }: z.output<typeof importId>): Promise<void> {
  await holdImport(portal, id, "wait", async (job) => {
    if (job.state !== "running") return;
    const transfers = job.bulkJobId ? await portal.db.bulkJob.findUnique({ where: { id: job.bulkJobId } }) : null;
    if (transfers?.startedAt) return stopBulkJob(portal, actor, { jobId: transfers.id });
    if (transfers) await portal.db.bulkJob.deleteMany({ where: { id: transfers.id, startedAt: null } });
    await endImport(portal, actor, job, "stopped");
  });
}

/** Throws away an import that was never started, with its file and its UDAIs. */
export async function discardImport(portal: Portal, _actor: Actor, { id }: z.output<typeof importId>): Promise<void> {
  await holdImport(portal, id, "wait", async ({ uploadId }) => {
    const { count } = await portal.db.import.deleteMany({ where: { id, reason: null } });
    if (count === 0) throw new Problem("This import has been started, so it can only be stopped.");
    if (uploadId) await portal.db.upload.deleteMany({ where: { id: uploadId } });
  });
}
