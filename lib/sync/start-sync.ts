import { z } from "zod";
import { type Actor, audit } from "@/lib/platform/audit";
import { DAY_MS } from "@/lib/platform/calendar";
import type { SyncRun } from "@/lib/platform/database";
import type { Platform } from "@/lib/platform/platform";
import { Problem } from "@/lib/platform/problem";

const RUNS_KEPT_DAYS = 90;
const nightlyActor: Actor = { id: null, name: "Nightly sync" };

export const syncInput = z.object({ connectionId: z.guid("Choose a connection."), reportOnly: z.boolean() });
export type SyncInput = z.output<typeof syncInput>;

/** Opens a sync for the worker to run, or gives the one that is open already, which may be of the other sort. */
export async function openSync({ db, clock }: Platform, actor: Actor, input: SyncInput): Promise<SyncRun> {
  const { connectionId, reportOnly } = input;
  const at = await clock.now();
  return db.$transaction(async (tx) => {
    await tx.$executeRaw`SELECT pg_advisory_xact_lock(hashtextextended(${`open sync ${connectionId}`}, 0))`;
    const connection = await tx.connection.findUnique({ where: { id: connectionId }, select: { name: true } });
    if (!connection) throw new Problem("There is no such connection.");
    const open = await tx.syncRun.findFirst({ where: { connectionId, state: "running" } });
    if (open) return open;
    if (actor !== nightlyActor) {
      const summary = `Started a ${reportOnly ? "report-only " : ""}sync with ${connection.name}`;
      await audit(tx, { at, actor, event: "sync.start", subject: `connection:${connectionId}`, summary });
    }
    return tx.syncRun.create({ data: { connectionId, reportOnly, actorName: actor.name, startedAt: at } });
  });
}

export async function startSync(platform: Platform, actor: Actor, input: SyncInput): Promise<{ id: number }> {
  const { id, reportOnly } = await openSync(platform, actor, input);
  if (reportOnly !== input.reportOnly) throw new Problem("Another sync is running. Wait for it, or stop it first.");
  return { id };
}

export const syncRunId = z.coerce.number("There is no such sync.").pipe(z.int32("There is no such sync."));
export const stopInput = z.object({ id: syncRunId });

/** What it has mended stays mended. */
export async function stopSync(
  { db, clock }: Platform,
  actor: Actor,
  { id }: z.output<typeof stopInput>,
): Promise<void> {
  const at = await clock.now();
  await db.$transaction(async (tx) => {
    const [run] = await tx.syncRun.updateManyAndReturn({
      where: { id, state: "running" },
      data: { state: "stopped", finishedAt: at, failure: null },
    });
    if (!run) return;
    await tx.syncSighting.deleteMany({ where: { runId: id } });
    const subject = `connection:${run.connectionId}`;
    await audit(tx, { at, actor, event: "sync.stop", subject, summary: "Stopped a sync" });
  });
}

/** A connection with no domains that has never synced is left for staff to begin. */
export async function startNightlySyncs(platform: Platform): Promise<void> {
  const { db, clock } = platform;
  const finishedAt = { lt: new Date((await clock.now()).getTime() - RUNS_KEPT_DAYS * DAY_MS) };
  for (const { id: connectionId } of await db.connection.findMany({ select: { id: true } })) {
    const last = await db.syncRun.findFirst({
      where: { connectionId, reportOnly: false, state: "done" },
      orderBy: { id: "desc" },
    });
    if (last) await db.syncRun.deleteMany({ where: { connectionId, finishedAt, id: { lt: last.id } } });
    if (!last && !(await db.domain.findFirst({ where: { connectionId }, select: { id: true } }))) continue;
    const { reportOnly } = await openSync(platform, nightlyActor, { connectionId, reportOnly: false });
    if (reportOnly) throw new Problem("Tonight’s sync is waiting for a report to finish.");
  }
}
