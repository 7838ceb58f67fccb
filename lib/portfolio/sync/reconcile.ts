import type { Change } from "@/lib/platform/change";
import { keepRenewalTerm } from "@/lib/portfolio/domains/keep-renewal-term";
import { cacheHandles } from "@/lib/portfolio/handles/cache-handles";
import type { DomainRecord, HandleRecord } from "@/lib/registry/model";
import { compareDomain, compareHandle } from "./compare-records";
import { type Comparing, type Difference, findBusy, syncActor } from "./record-step";
import { takeInDomains } from "./take-in-domains";

function differenceOf(subject: string, changes: Change[] | undefined): Difference[] {
  if (!changes) return [{ subject, kind: "added", changes: [] }];
  return changes.length > 0 ? [{ subject, kind: "changed", changes }] : [];
}

/** Compares what the registry gave with the cache, and mends the cache unless the run is a report. */
export async function reconcileDomains(comparing: Comparing, records: DomainRecord[]): Promise<Difference[]> {
  const { portal, tx, run, askedAt, now } = comparing;
  const names = records.map(({ name }) => name);
  // In this order, a write that is settled in between shows in one or the other.
  const busy = await findBusy(tx, "domain", names);
  const rows = await tx.domain.findMany({ where: { name: { in: names } } });
  const cached = new Map(rows.map((row) => [row.name, row]));
  let current = records.filter(({ name }) => !busy.has(name) && (cached.get(name)?.observedAt ?? askedAt) <= askedAt);

  if (!run.reportOnly) {
    const stored = new Set(await takeInDomains(tx, run.connectionId, current, { askedAt, now }));
    current = current.filter(({ name }) => stored.has(name));
    const termMoved = current.filter(({ name, renewalTermMonths }) => {
      const row = cached.get(name);
      return row && row.registryTermMonths !== (renewalTermMonths ?? null);
    });
    for (const domain of await tx.domain.findMany({ where: { name: { in: termMoved.map(({ name }) => name) } } })) {
      await keepRenewalTerm({ platform: portal, tx, actor: syncActor, now, background: true }, domain);
    }
  }
  return current.flatMap((record) => {
    const row = cached.get(record.name);
    return differenceOf(`domain:${record.name}`, row && compareDomain(row, record));
  });
}

export async function reconcileHandles(
  { tx, run, askedAt, startedAt }: Comparing,
  records: HandleRecord[],
): Promise<Difference[]> {
  const { connectionId } = run;
  const ids = records.map(({ handleId }) => handleId);
  const busy = await findBusy(tx, "handle", ids);
  const rows = await tx.handle.findMany({ where: { connectionId, handleId: { in: ids } } });
  const cached = new Map(rows.map((row) => [row.handleId, row]));
  // A handle that we deleted after asking has no row to show that it is newer.
  const deletions = await tx.operation.findMany({
    where: {
      subject: { in: ids.filter((id) => !cached.has(id)).map((id) => `handle:${id}`) },
      state: "done",
      settledAt: { gt: startedAt },
    },
    select: { subject: true },
  });
  for (const { subject } of deletions) busy.add(subject.slice("handle:".length));
  const current = records.filter(
    ({ handleId }) => !busy.has(handleId) && (cached.get(handleId)?.observedAt ?? askedAt) <= askedAt,
  );

  if (!run.reportOnly) await cacheHandles(tx, connectionId, current, askedAt);
  return current.flatMap((record) => {
    const row = cached.get(record.handleId);
    return differenceOf(`handle:${record.handleId}`, row && compareHandle(row, record));
  });
}
