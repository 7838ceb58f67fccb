import { type Actor, audit, type Change } from "@/lib/platform/audit";
import { type DifferenceKind, type Prisma, type SyncRun, toJson, type Transaction } from "@/lib/platform/database";
import { unicodeOf } from "@/lib/registry/names/domain-name";
import { openStates } from "@/lib/registry/operations/journal";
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

export function nameOfSubject(subject: string): string {
  return subject.startsWith("domain:") ? unicodeOf(subject.slice("domain:".length)) : subject.slice("handle:".length);
}

/** Those with a write in hand. The cache is meant to differ until the journal has settled it. */
export async function busySubjects(tx: Transaction, subjects: string[]): Promise<Set<string>> {
  const open = await tx.operation.findMany({
    where: { subject: { in: subjects }, state: { in: openStates } },
    select: { subject: true },
  });
  return new Set(open.map(({ subject }) => subject));
}

/** Commits a step's mending, its differences and the cursor together, unless the run has been stopped. */
export async function recordStep(
  portal: Portal,
  run: SyncRun,
  askedAt: Date,
  compare: (comparing: Comparing) => Promise<StepResult>,
): Promise<SyncRun> {
  const now = await portal.clock.now();
  const where = { id: run.id };
  return portal.db.$transaction(async (tx) => {
    const running = await tx.syncRun.updateMany({ where: { ...where, state: "running" }, data: { failure: null } });
    if (running.count === 0) return tx.syncRun.findUniqueOrThrow({ where });

    const { differences, cursor } = await compare({ portal, tx, run, askedAt, now });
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
    if (entries.length > 0) await audit(tx, ...entries);
    if (cursor.state === "done") await tx.syncSighting.deleteMany({ where: { runId: run.id } });
    return tx.syncRun.update({ where, data: { ...cursor, differences: { increment: count } } });
  });
}
