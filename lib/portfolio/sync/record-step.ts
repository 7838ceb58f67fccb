import { type Actor, audit } from "@/lib/platform/audit";
import type { Change } from "@/lib/platform/change";
import {
  type DifferenceKind,
  type Prisma,
  type SyncPhase,
  type SyncRun,
  toJson,
  type Transaction,
} from "@/lib/platform/database";
import { lockJob, noteProgress } from "@/lib/platform/jobs/job";
import { unicodeOf } from "@/lib/registry/names/domain-name";
import { openOn } from "@/lib/registry/operations/journal";
import type { Portal } from "@/lib/registry/operations/portal";

export const syncActor: Actor = { id: null, name: "Sync" };

export interface Difference {
  /** "domain:kea.nz" or "handle:RH123". */
  subject: string;
  kind: DifferenceKind;
  changes: Change[];
}

/** One transaction of a sync, which compares what one read of the registry gave. */
export interface Comparing {
  portal: Portal;
  tx: Transaction;
  run: SyncRun;
  startedAt: Date;
  /** Real time. */
  askedAt: Date;
  now: Date;
}

interface StepResult {
  differences: Difference[];
  cursor: Prisma.SyncRunUpdateInput;
}

const findings: Record<Exclude<DifferenceKind, "unreadable">, string> = {
  added: "at the registry, and brought it in",
  changed: "changed at the registry",
  transferredOut: "with another registrar",
  released: "released",
  deleted: "deleted at the registry",
};

const stages: Record<SyncPhase, string> = {
  handles: "Checking handles",
  domains: "Checking domains",
  missingHandles: "Looking up handles that were not listed",
  missingDomains: "Looking up domains that were not listed",
};

export function nameOfSubject(subject: string): string {
  return subject.startsWith("domain:") ? unicodeOf(subject.slice("domain:".length)) : subject.slice("handle:".length);
}

/** Those with a write in hand. The cache is meant to differ until the journal has settled it. */
export async function findBusy(tx: Transaction, type: "domain" | "handle", names: string[]): Promise<Set<string>> {
  const subjects = names.map((name) => `${type}:${name}`);
  const open = await tx.operation.findMany({ where: openOn(subjects), select: { subject: true } });
  return new Set(open.map(({ subject }) => subject.slice(`${type}:`.length)));
}

/** Commits a step's mending, its differences and the cursor together, or gives nothing if the run has been stopped. */
export async function recordStep(
  portal: Portal,
  run: SyncRun,
  askedAt: Date,
  compare: (comparing: Comparing) => Promise<StepResult>,
): Promise<SyncRun | undefined> {
  const now = await portal.clock.now();
  return portal.db.$transaction(async (tx) => {
    const job = await lockJob(tx, run.jobId);
    if (job?.state !== "running") return undefined;

    const { differences, cursor } = await compare({ portal, tx, run, startedAt: job.createdAt, askedAt, now });
    // Pages overlap, so a report can come across one difference twice.
    const { count } = await tx.syncDifference.createMany({
      skipDuplicates: true,
      data: differences.map(({ changes, ...difference }) => ({
        ...difference,
        runId: run.id,
        changes: toJson(changes),
      })),
    });
    const entries = differences.flatMap(({ subject, kind, changes }) => {
      if (run.reportOnly || kind === "unreadable") return [];
      const summary = `Found ${nameOfSubject(subject)} ${findings[kind]}`;
      return { at: now, actor: syncActor, event: `sync.${kind}`, subject, summary, changes };
    });
    await audit(tx, ...entries);
    const next = await tx.syncRun.update({
      where: { id: run.id },
      data: { ...cursor, differences: { increment: count } },
    });
    const stage = `${stages[next.phase]}${run.reportOnly ? ", as a report only" : ""}`;
    await noteProgress(tx, run.jobId, { stage, done: next.domains + next.handles });
    return next;
  });
}
