import { z } from "zod";
import { type Actor, audit } from "@/lib/platform/audit";
import { type Import, type Job, toJson, type Transaction } from "@/lib/platform/database";
import { lockJob, resumeJob } from "@/lib/platform/jobs/job";
import { Problem } from "@/lib/platform/problem";
import { typedText } from "@/lib/platform/typed-text";
import type { Portal } from "@/lib/registry/operations/portal";
import { layoutOf } from "./fields";

export const importId = z.object({ id: z.guid() });
export const startInput = importId.extend({
  reason: typedText("a reason", 200),
  /** Customers that we have take the changes that the preview showed. */
  update: z.boolean().optional(),
});

export type ImportState = "reading" | "checking" | "previewed" | "running" | "done" | "stopped" | "failed";
export type ImportView = Import & { header: Job; state: ImportState };

export function viewImport(job: Import & { header: Job }): ImportView {
  const { state, total, endedAt } = job.header;
  if (total === null && !endedAt) return { ...job, state: "reading" };
  return { ...job, state: state === "waiting" ? "previewed" : state === "running" && !job.reason ? "checking" : state };
}

export async function getImport({ db }: { db: Transaction }, id: string): Promise<ImportView | null> {
  const job =
    z.guid().safeParse(id).success && (await db.import.findUnique({ where: { id }, include: { header: true } }));
  return job ? viewImport(job) : null;
}

export async function requireImport(db: Transaction, id: string): Promise<ImportView> {
  const job = await getImport({ db }, id);
  if (!job) throw new Problem("That import is no longer kept. Choose the file again.");
  return job;
}

/** Hands a finished preview to the worker. One that has been started is left as it is. */
export async function startImport(
  { db, clock }: Portal,
  actor: Actor,
  { id, reason, update }: z.output<typeof startInput>,
): Promise<void> {
  const at = await clock.now();
  await db.$transaction(async (tx) => {
    await lockJob(tx, id);
    const job = await requireImport(tx, id);
    if (job.reason) return;
    if (job.state !== "previewed") throw new Problem("The preview is not finished yet.");
    const layout = update ? toJson({ ...layoutOf(job), update }) : undefined;
    await tx.import.update({ where: { id }, data: { reason, layout, atLine: 0, attended: false } });
    await resumeJob(tx, id, actor, { stage: "Importing" });
    const summary = `Started to import ${job.kind} from ${job.fileName}. Reason: ${reason}`;
    await audit(tx, { at, actor, event: "import.start", subject: `import:${id}`, summary });
  });
}

/** Throws away an import that was never started, with its file and its UDAIs. */
export async function discardImport(portal: Portal, _actor: Actor, { id }: z.output<typeof importId>): Promise<void> {
  await portal.db.$transaction(async (tx) => {
    await lockJob(tx, id);
    const job = await tx.import.findUnique({ where: { id } });
    if (job?.reason) throw new Problem("This import has been started, so it can only be stopped.");
    if (job) await tx.job.delete({ where: { id } });
    if (job?.uploadId) await tx.upload.deleteMany({ where: { id: job.uploadId } });
  });
}
