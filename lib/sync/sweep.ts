import type { SyncPhase, SyncRun } from "@/lib/platform/database";
import type { Portal } from "@/lib/portal";
import type { Slice } from "@/lib/registry/portfolio";
import type { Registry } from "@/lib/registry/registry";
import { reconcileDomains, reconcileHandles } from "./reconcile";
import { type Comparing, type Difference, recordStep } from "./record-step";

/** Decoding a page blocks the process, so pages stay modest. */
export const SWEEP_PAGE_SIZE = 100;
const OVERLAP = 5;
/** A registry whose order never settles must not keep a sync going for ever. */
const MAX_REWINDS = 1_000;

interface Listing<Row> {
  type: "domain" | "handle";
  list(offset: number, limit: number): Promise<Slice<Row>>;
  reconcile(comparing: Comparing, records: Row[]): Promise<Difference[]>;
  next: SyncPhase;
}

/**
 * Reads one page. Each begins a few rows before the last one ended. If it opens with a row that has not been seen,
 * or is empty, rows have moved up by more than that, and the sweep goes back a page for those that it missed.
 */
async function sweepPage<Row>(portal: Portal, run: SyncRun, listing: Listing<Row>): Promise<SyncRun> {
  const askedAt = portal.clock.real();
  const { keys, records, more } = await listing.list(run.offset, SWEEP_PAGE_SIZE);
  const subjectOf = (key: string): string => `${listing.type}:${key}`;

  return recordStep(portal, run, askedAt, async (comparing) => {
    const sighted = await comparing.tx.syncSighting.createManyAndReturn({
      skipDuplicates: true,
      data: keys.map((key) => ({ runId: run.id, subject: subjectOf(key) })),
    });
    const differences = await listing.reconcile(comparing, [...records.values()]);
    for (const key of keys.filter((each) => !records.has(each))) {
      differences.push({ subject: subjectOf(key), kind: "unreadable", changes: [] });
    }

    const counted = { [`${listing.type}s`]: { increment: sighted.length } };
    const [first] = keys;
    const hasGap = first === undefined || sighted.some(({ subject }) => subject === subjectOf(first));
    if (hasGap && run.offset > 0 && run.rewinds < MAX_REWINDS) {
      const offset = Math.max(run.offset - (SWEEP_PAGE_SIZE - OVERLAP), 0);
      return { differences, cursor: { ...counted, offset, rewinds: { increment: 1 } } };
    }
    // A page with no more than the overlap, all of it seen, is the end whatever the registry says.
    const isLast = !more || (keys.length <= OVERLAP && sighted.length === 0);
    const offset = run.offset + Math.max(keys.length - OVERLAP, 1);
    return { differences, cursor: isLast ? { ...counted, phase: listing.next, offset: 0 } : { ...counted, offset } };
  });
}

export function sweepHandles(portal: Portal, registry: Registry, run: SyncRun): Promise<SyncRun> {
  return sweepPage(portal, run, {
    type: "handle",
    list: registry.listHandles,
    reconcile: reconcileHandles,
    next: "domains",
  });
}

export function sweepDomains(portal: Portal, registry: Registry, run: SyncRun): Promise<SyncRun> {
  return sweepPage(portal, run, {
    type: "domain",
    list: registry.listDomains,
    reconcile: reconcileDomains,
    next: "missingHandles",
  });
}
