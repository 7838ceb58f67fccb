import type { Actor } from "@/lib/platform/audit";
import { DAY_MS } from "@/lib/platform/calendar";
import type { Import } from "@/lib/platform/database";
import { deleteStaleUploads, deleteUpload, openUpload } from "@/lib/platform/files/uploads";
import { severalAtOnce } from "@/lib/platform/lists";
import { lock } from "@/lib/platform/locks";
import { Problem } from "@/lib/platform/problem";
import type { Portal } from "@/lib/registry/operations/portal";
import type { Lane } from "@/lib/registry/routines/lanes";
import type { BatchRow } from "./batch";
import { endImport, holdImport } from "./control-import";
import { judgeCustomers } from "./import-customers";
import { judgeDomains } from "./import-domains";
import { loadRows } from "./load-rows";
import { transferRows } from "./transfer-rows";

const ROWS_PER_BATCH = 250;
const RESULTS_KEPT_DAYS = 90;

/** A file can name any zones, so each unfinished import is a lane. */
export function openImports({ db }: Portal): Promise<Lane[]> {
  return db.import.findMany({
    where: { state: { in: ["reading", "checking", "running"] }, attended: false },
    select: { id: true },
  });
}

/** Works on one unfinished import, or on all side by side, so that a small one never waits for a large one. */
export async function runImports(portal: Portal, signal: AbortSignal, importId?: string): Promise<void> {
  await severalAtOnce(importId ? [{ id: importId }] : await openImports(portal), Infinity, async ({ id }) => {
    while (!signal.aborted && (await advanceImport(portal, id, "skip", signal)));
  });
}

/** Takes one step, and says whether another can follow at once. What it throws is also noted on the import. */
export async function advanceImport(
  portal: Portal,
  id: string,
  ifBusy: "wait" | "skip",
  signal?: AbortSignal,
): Promise<boolean> {
  let more = false;
  await holdImport(portal, id, ifBusy, async (job) => {
    try {
      more = await step(portal, job, signal);
      if (job.failure && (job.state === "checking" || job.state === "running"))
        await portal.db.import.update({ where: { id }, data: { failure: null } });
    } catch (error) {
      const failure = error instanceof Problem ? error.message : "Rehita met a fault of its own.";
      await portal.db.import.updateMany({ where: { id }, data: { failure } });
      throw error;
    }
  });
  return more;
}

async function step(portal: Portal, job: Import, signal?: AbortSignal): Promise<boolean> {
  const { db, clock } = portal;
  const actor = { id: job.actorId, name: job.actorName };
  if (job.state === "reading" && job.uploadId) return readUpload(portal, actor, job, job.uploadId, signal);
  if (job.state !== "checking" && job.state !== "running") return false;

  const rows = await db.importRow.findMany({
    where: { importId: job.id, line: { gt: job.atLine } },
    orderBy: { line: "asc" },
    take: ROWS_PER_BATCH,
  });
  if (rows.length > 0) await judgeBatch(portal, actor, job, rows as BatchRow[]);
  else if (job.state === "checking") {
    await db.import.update({ where: { id: job.id }, data: { state: "previewed", touchedAt: clock.real() } });
  } else if (await transferRows(portal, actor, job)) {
    const stopped = await db.importRow.findFirst({ where: { importId: job.id, outcome: "stopped" } });
    await endImport(portal, actor, job, stopped ? "stopped" : "done");
  }
  return rows.length > 0;
}

async function readUpload(
  portal: Portal,
  actor: Actor,
  job: Import,
  uploadId: string,
  signal?: AbortSignal,
): Promise<boolean> {
  const { db } = portal;
  try {
    await loadRows(portal, job, await openUpload(portal, actor, uploadId), signal);
    if (signal?.aborted) return false;
  } catch (error) {
    if (!(error instanceof Problem)) throw error;
    await db.$transaction([
      db.importRow.deleteMany({ where: { importId: job.id } }),
      db.import.update({
        where: { id: job.id },
        data: { state: "failed", failure: error.message, uploadId: null, total: 0 },
      }),
    ]);
  }
  await deleteUpload(portal, uploadId);
  return true;
}

/** A batch's changes, its results and the place reached are one transaction, so a crash repeats nothing. */
async function judgeBatch(portal: Portal, actor: Actor, job: Import, rows: BatchRow[]): Promise<void> {
  const { db, clock } = portal;
  const applied = job.state === "running";
  const judge = job.kind === "domains" ? await judgeDomains(portal, job, rows) : judgeCustomers(job, rows);
  const now = await clock.now();
  await db.$transaction(async (tx) => {
    // Two imports at once must not both add the same customer.
    if (applied) await lock(tx, "import batches");
    const verdicts = await judge({ platform: portal, tx, actor, now, background: true }, applied);
    const results = rows.map(({ id, values }, at) => ({ id, values, ...verdicts[at] }));
    await tx.$executeRaw`
      UPDATE "ImportRow" r SET applied = ${applied},
        ("values", outcome, detail, warning, changes, "customerId", "customerName", "newReference", "newEmail") =
        (v."values", v.outcome, v.detail, v.warning, v.changes,
          v."customerId", v."customerName", v."newReference", v."newEmail")
      FROM jsonb_populate_recordset(NULL::"ImportRow", ${JSON.stringify(results)}::jsonb) v
      WHERE r.id = v.id AND r.id = ANY(${rows.map(({ id }) => id)}::int[])`;
    await tx.import.update({
      where: { id: job.id },
      data: { atLine: rows.at(-1)?.line, handled: { increment: rows.length }, touchedAt: clock.real() },
    });
  });
}

/** Files and previews hold UDAIs, so one that nobody has come back to goes after a day. */
export async function tidyImports(portal: Portal): Promise<void> {
  const ago = (days: number): Date => new Date(portal.clock.real().getTime() - days * DAY_MS);
  await deleteStaleUploads(portal);
  await portal.db.import.deleteMany({
    where: {
      OR: [
        { reason: null, touchedAt: { lt: ago(1) } },
        { state: { in: ["done", "stopped"] }, touchedAt: { lt: ago(RESULTS_KEPT_DAYS) } },
      ],
    },
  });
}
