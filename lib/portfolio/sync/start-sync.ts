import { z } from "zod";
import { type Actor, audit } from "@/lib/platform/audit";
import { DAY_MS } from "@/lib/platform/calendar";
import type { SyncRun } from "@/lib/platform/database";
import type { FileSource } from "@/lib/platform/files/file-source";
import { deleteUpload, openUpload } from "@/lib/platform/files/uploads";
import { lock } from "@/lib/platform/locks";
import type { Platform } from "@/lib/platform/platform";
import { Problem } from "@/lib/platform/problem";
import { spellNumber } from "@/lib/platform/spell-count";
import { servedZones } from "@/lib/registry/zones/served-zones";
import { readDomainList } from "./read-list";

const RUNS_KEPT_DAYS = 90;
const nightlyActor: Actor = { id: null, name: "Nightly sync" };

export const syncInput = z.object({
  connectionId: z.guid("Choose a connection."),
  reportOnly: z.boolean(),
  /** The registry's list of our domains. */
  uploadId: z.guid().optional(),
});
type SyncInput = z.output<typeof syncInput>;

const ANOTHER_RUNNING = "Another sync is running. Wait for it, or stop it first.";

/** The names in a list, which must all be in zones that the connection serves. */
export async function readListFor({ db }: Platform, connectionId: string, source: FileSource): Promise<string[]> {
  const zones = (await servedZones(db)).filter((zone) => zone.connectionId === connectionId);
  if (zones.some(({ policy }) => policy.can.listPortfolio)) {
    throw new Problem("This registry lists your domains by itself, so a sync needs no file.");
  }
  return readDomainList(
    source,
    zones.map(({ policy }) => policy),
  );
}

/**
 * Opens a sync for the worker to run, or gives the one that is open already, which may be of the other sort.
 * One with `listed` names is always new.
 */
export async function openSync(
  { db, clock }: Platform,
  actor: Actor,
  input: SyncInput,
  listed?: string[],
): Promise<SyncRun> {
  const { connectionId, reportOnly } = input;
  const at = await clock.now();
  return db.$transaction(async (tx) => {
    await lock(tx, "open sync", connectionId);
    const connection = await tx.connection.findUnique({ where: { id: connectionId }, select: { name: true } });
    if (!connection) throw new Problem("There is no such connection.");
    const open = await tx.syncRun.findFirst({ where: { connectionId, state: "running" } });
    if (open && listed) throw new Problem(ANOTHER_RUNNING);
    if (open) return open;
    if (actor !== nightlyActor) {
      const from = listed ? `, from a list of ${spellNumber(listed.length)}` : "";
      const summary = `Started a ${reportOnly ? "report-only " : ""}sync with ${connection.name}${from}`;
      await audit(tx, { at, actor, event: "sync.start", subject: `connection:${connectionId}`, summary });
    }
    const run = await tx.syncRun.create({ data: { connectionId, reportOnly, actorName: actor.name, startedAt: at } });
    if (listed)
      await tx.$executeRaw`INSERT INTO "SyncListed" ("runId", name) SELECT ${run.id}, unnest(${listed}::text[])`;
    return run;
  });
}

export async function startSync(platform: Platform, actor: Actor, input: SyncInput): Promise<{ id: number }> {
  const { connectionId, uploadId } = input;
  const source = uploadId === undefined ? undefined : await openUpload(platform, actor, uploadId);
  const listed = source && (await readListFor(platform, connectionId, source));
  const { id, reportOnly } = await openSync(platform, actor, input, listed);
  if (reportOnly !== input.reportOnly) throw new Problem(ANOTHER_RUNNING);
  if (uploadId) await deleteUpload(platform, uploadId);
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
    await tx.syncListed.deleteMany({ where: { runId: id } });
    const subject = `connection:${run.connectionId}`;
    await audit(tx, { at, actor, event: "sync.stop", subject, summary: "Stopped a sync" });
  });
}

/** A connection with no domains that has never synced is left for staff to begin. */
export async function startNightlySyncs(platform: Platform, _signal?: AbortSignal, only?: string): Promise<void> {
  const { db, clock } = platform;
  const finishedAt = { lt: new Date((await clock.now()).getTime() - RUNS_KEPT_DAYS * DAY_MS) };
  for (const { id: connectionId } of await db.connection.findMany({ where: { id: only }, select: { id: true } })) {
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
