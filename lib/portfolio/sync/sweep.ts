import type { SyncPhase, SyncRun } from "@/lib/platform/database";
import type { Portal } from "@/lib/registry/operations/portal";
import type { Slice } from "@/lib/registry/portfolio";
import type { Registry } from "@/lib/registry/registry";
import { reconcileDomains, reconcileHandles } from "./reconcile";
import { type Comparing, type Difference, recordStep } from "./record-step";

/** Decoding a page blocks the process, so pages stay modest. */
export const SWEEP_PAGE_SIZE = 100;
const OVERLAP = 5;
/** A registry whose order never settles must not keep a sync going for ever. */
const MAX_REWINDS = 1_000;

/** Takes a sync one page on. */
type Sweep = (portal: Portal, registry: Registry, run: SyncRun) => Promise<SyncRun | undefined>;

/** `askedAt` is real time. */
type Page<Row> = Slice<Row> & { askedAt: Date };

interface Listing<Row> {
  type: "domain" | "handle";
  list(registry: Registry, offset: number, limit: number): Promise<Slice<Row>>;
  reconcile(comparing: Comparing, records: Row[]): Promise<Difference[]>;
  next: SyncPhase;
}

const offsetAfter = (offset: number, keys: string[]): number => offset + Math.max(keys.length - OVERLAP, 1);

/**
 * Stores one page. Each begins a few rows before the last one ended. If it opens with a row that has not been seen,
 * or is empty, rows have moved up by more than that, and the sweep goes back a page for those that it missed.
 */
function storePage<Row>(
  portal: Portal,
  run: SyncRun,
  listing: Listing<Row>,
  page: Page<Row>,
): Promise<SyncRun | undefined> {
  const { keys, records, more, askedAt } = page;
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
    const offset = offsetAfter(run.offset, keys);
    return { differences, cursor: isLast ? { ...counted, phase: listing.next, offset: 0 } : { ...counted, offset } };
  });
}

/** It asks for the next page before it stores this one, so that the registry and the database work side by side. */
function sweeping<Row>(listing: Listing<Row>): Sweep {
  let ahead: { offset: number; page: Promise<Page<Row> | undefined> } | undefined;
  return async (portal, registry, run) => {
    const read = async (offset: number): Promise<Page<Row>> => {
      const askedAt = portal.clock.real();
      return { ...(await listing.list(registry, offset, SWEEP_PAGE_SIZE)), askedAt };
    };
    const page = (ahead?.offset === run.offset && (await ahead.page)) || (await read(run.offset));
    const offset = offsetAfter(run.offset, page.keys);
    // One that fails is asked for again in its turn.
    ahead = page.more ? { offset, page: read(offset).catch(() => undefined) } : undefined;
    return storePage(portal, run, listing, page);
  };
}

/** For one stretch of work on one sync. */
export function startSweeps(): Record<"handles" | "domains", Sweep> {
  return {
    handles: sweeping({
      type: "handle",
      list: (registry, ...range) => registry.listHandles(...range),
      reconcile: reconcileHandles,
      next: "domains",
    }),
    domains: sweeping({
      type: "domain",
      list: (registry, ...range) => registry.listDomains(...range),
      reconcile: reconcileDomains,
      next: "missingHandles",
    }),
  };
}
