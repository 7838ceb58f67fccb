import { z } from "zod";
import { type Actor, audit } from "@/lib/platform/audit";
import { DAY_MS } from "@/lib/platform/calendar";
import type { SyncRun } from "@/lib/platform/database";
import type { FileSource } from "@/lib/platform/files/file-source";
import { deleteUpload, openUpload } from "@/lib/platform/files/uploads";
import { startJob } from "@/lib/platform/jobs/job";
import { lock } from "@/lib/platform/locks";
import type { Platform } from "@/lib/platform/platform";
import { Problem } from "@/lib/platform/problem";
import { spellNumber } from "@/lib/platform/spell-count";
import { requireConnection } from "@/lib/portfolio/connections/require-connection";
import { servedZones } from "@/lib/registry/zones/served-zones";
import { readDomainList } from "./read-list";
import { syncKind } from "./run-sync";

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
    const connection = await requireConnection(tx, connectionId);
    const open = await tx.syncRun.findFirst({ where: { connectionId, job: { state: "running" } } });
    if (open && listed) throw new Problem(ANOTHER_RUNNING);
    if (open) return open;
    if (actor !== nightlyActor) {
      const from = listed ? `, from a list of ${spellNumber(listed.length)}` : "";
      const summary = `Started a ${reportOnly ? "report-only " : ""}sync with ${connection.name}${from}`;
      await audit(tx, { at, actor, event: "sync.start", subject: `connection:${connectionId}`, summary });
    }
    const job = await startJob(tx, syncKind, { actor, title: `Sync with ${connection.name}`, input: {}, now: at });
    const run = await tx.syncRun.create({ data: { jobId: job.id, connectionId, reportOnly } });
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

/** A connection with no domains that has never synced is left for staff to begin. */
export async function startNightlySyncs(platform: Platform, _signal?: AbortSignal, only?: string): Promise<void> {
  const { db, clock } = platform;
  const endedAt = { lt: new Date((await clock.now()).getTime() - RUNS_KEPT_DAYS * DAY_MS) };
  for (const { id: connectionId } of await db.connection.findMany({ where: { id: only }, select: { id: true } })) {
    const last = await db.syncRun.findFirst({
      where: { connectionId, reportOnly: false, job: { state: "done" } },
      orderBy: { id: "desc" },
    });
    if (last) await db.job.deleteMany({ where: { endedAt, sync: { connectionId, id: { lt: last.id } } } });
    if (!last && !(await db.domain.findFirst({ where: { connectionId }, select: { id: true } }))) continue;
    const { reportOnly } = await openSync(platform, nightlyActor, { connectionId, reportOnly: false });
    if (reportOnly) throw new Problem("Tonight’s sync is waiting for a report to finish.");
  }
}
