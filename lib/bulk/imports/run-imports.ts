import { z } from "zod";
import { bulkKind } from "@/lib/bulk/actions/bulk-kind";
import { can } from "@/lib/office/access/permissions";
import { type Actor, audit } from "@/lib/platform/audit";
import { DAY_MS } from "@/lib/platform/calendar";
import { type Import, Prisma } from "@/lib/platform/database";
import { deleteStaleUploads, deleteUpload, openUpload } from "@/lib/platform/files/uploads";
import { actorOf, type JobKind, type Next, noteProgress, stopperOf } from "@/lib/platform/jobs/job";
import { stopJob } from "@/lib/platform/jobs/run-job";
import { lock } from "@/lib/platform/locks";
import { Problem } from "@/lib/platform/problem";
import type { Portal } from "@/lib/registry/operations/portal";
import type { BatchRow } from "./batch";
import { type ImportView, requireImport } from "./control-import";
import { type ImportKind, importKinds, permissionFor, withValues } from "./fields";
import { judgeCustomers } from "./import-customers";
import { judgeDomains } from "./import-domains";
import { loadRows } from "./load-rows";
import { summariseImport, tallyImport } from "./tally-import";
import { transferRows } from "./transfer-rows";

const ROWS_PER_BATCH = 250;

/** It reads its file, works out its preview, waits for a person to start it, and then goes through its rows again. */
export const importKind: JobKind<{ kind: ImportKind }, object, Portal> = {
  name: "imports",
  input: z.object({ kind: z.enum(importKinds) }),
  result: z.object({}),
  keptDays: 90,
  mayStop: (role, { input }) => can(role, permissionFor(input.kind)),
  step,

  // Rows that are done stay done. Transfers that have left are settled before the import ends.
  async settle(portal, header, signal) {
    const { bulkJobId } = await requireImport(portal.db, header.id);
    const transfers = bulkJobId ? await portal.db.bulkJob.findUnique({ where: { id: bulkJobId } }) : null;
    if (!transfers?.startedAt) {
      if (transfers) await portal.db.job.deleteMany({ where: { id: transfers.id, bulk: { startedAt: null } } });
      return "stopped";
    }
    await stopJob(portal, bulkKind, stopperOf(header) ?? actorOf(header), transfers.id);
    return step(portal, header, signal);
  },

  async onStop(tx, { id }) {
    if (!(await requireImport(tx, id)).reason)
      throw new Problem("This is only a preview, so it can only be discarded.");
  },

  async onEnd(tx, header, at) {
    const job = await requireImport(tx, header.id);
    const importId = job.id;
    if (job.state === "failed") {
      await tx.import.update({ where: { id: importId }, data: { uploadId: null, total: 0, rows: { deleteMany: {} } } });
      if (job.uploadId) await tx.upload.deleteMany({ where: { id: job.uploadId } });
      return;
    }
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
    const outcome = summariseImport(await tallyImport(tx, importId), true);
    const summary = `${job.state === "done" ? "Imported" : "Stopped importing"} ${job.kind} from ${job.fileName}: ${outcome}`;
    const actor = stopperOf(header) ?? actorOf(header);
    await audit(tx, { at, actor, event: "import.end", subject: `import:${importId}`, summary });
  },
};

async function step(portal: Portal, { id }: { id: string }, signal: AbortSignal): Promise<Next> {
  const { db } = portal;
  const job = await requireImport(db, id);
  const actor = actorOf(job.header);
  if (job.uploadId) return readUpload(portal, actor, job, job.uploadId, signal);

  const rows = await db.importRow.findMany({
    where: { importId: id, line: { gt: job.atLine } },
    orderBy: { line: "asc" },
    take: ROWS_PER_BATCH,
  });
  if (rows.length > 0) return judgeBatch(portal, actor, job, rows.map(withValues));
  if (job.state === "checking") return "waiting";
  if (!(await transferRows(portal, actor, job))) return "later";
  return (await db.importRow.findFirst({ where: { importId: id, outcome: "stopped" } })) ? "stopped" : "done";
}

async function readUpload(
  portal: Portal,
  actor: Actor,
  job: Import,
  uploadId: string,
  signal: AbortSignal,
): Promise<Next> {
  try {
    await loadRows(portal, job, await openUpload(portal, actor, uploadId), signal);
  } catch (error) {
    if (error instanceof Problem) return { failed: error.message };
    throw error;
  }
  if (!signal.aborted) await deleteUpload(portal, uploadId);
  return "more";
}

/** A batch's changes, its results and the place reached are one transaction, so a crash repeats nothing. */
async function judgeBatch(portal: Portal, actor: Actor, job: ImportView, rows: BatchRow[]): Promise<Next> {
  const { db, clock } = portal;
  const applied = job.state === "running";
  const judge = job.kind === "domains" ? await judgeDomains(portal, job, rows) : judgeCustomers(job, rows);
  const now = await clock.now();
  await db.$transaction(async (tx) => {
    // Two imports at once must not both add the same customer.
    if (applied) await lock(tx, "customer references");
    const stage = applied ? "Importing" : "Working out the preview";
    await noteProgress(tx, job.id, { stage, done: job.header.done + rows.length });
    const verdicts = await judge({ platform: portal, tx, actor, now, background: true }, applied);
    const results = rows.map(({ id, values }, at) => ({ id, values, ...verdicts[at] }));
    await tx.$executeRaw`
      UPDATE "ImportRow" r SET applied = ${applied},
        ("values", outcome, detail, warning, changes, "customerId", "customerName", "newReference", "newEmail") =
        (v."values", v.outcome, v.detail, v.warning, v.changes,
          v."customerId", v."customerName", v."newReference", v."newEmail")
      FROM jsonb_populate_recordset(NULL::"ImportRow", ${JSON.stringify(results)}::jsonb) v
      WHERE r.id = v.id AND r.id = ANY(${rows.map(({ id }) => id)}::int[])`;
    await tx.import.update({ where: { id: job.id }, data: { atLine: rows.at(-1)?.line } });
  });
  return "more";
}

/** Files and previews hold UDAIs, so one that nobody has come back to goes after a day. */
export async function tidyImports(portal: Portal): Promise<void> {
  const createdAt = { lt: new Date((await portal.clock.now()).getTime() - DAY_MS) };
  await deleteStaleUploads(portal);
  await portal.db.job.deleteMany({ where: { createdAt, import: { reason: null } } });
}
