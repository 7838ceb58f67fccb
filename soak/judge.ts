import type { Order } from "./plan";
import type { CachedDomain, Records, Version } from "./records";
import type { Receipt } from "./shop";

/** What is wrong, under each heading. A run passes if every list is empty. */
export type Verdict = Record<"lost" | "doubled" | "unknown" | "refused" | "cache" | "charges", string[]>;

function byName<Row extends { name: string }>(rows: Row[]): Map<string, Row[]> {
  const groups = new Map<string, Row[]>();
  for (const row of rows) groups.set(row.name, [...(groups.get(row.name) ?? []), row]);
  return groups;
}

function describeOrder(order: Order): string {
  if (order.kind === "renewal") return `renewal for ${order.months} months`;
  return "hosts" in order ? `${order.kind} with ${order.hosts.join(" and ")}` : order.kind;
}

function monthsBetween(from: Date, to: Date): number {
  return Math.round((to.getTime() - from.getTime()) / (30.44 * 86_400_000));
}

/** The writes of ours that a domain's history shows, in the words of describeOrder. */
function writesIn(history: Version[]): string[] {
  const orders: Order[] = [];
  for (const [index, version] of history.entries()) {
    const before = history[index - 1];
    const { hosts, isCancelled } = version;
    if (!version.isOurs) continue;
    if (before && !before.isOurs) orders.push({ kind: "transfer" });
    else if (before?.tenure !== version.tenure) orders.push({ kind: "registration", months: 0, hosts });
    else {
      const months = monthsBetween(before.expiresAt, version.expiresAt);
      if (months > 0) orders.push({ kind: "renewal", months, raced: false });
      if (hosts.join() !== before.hosts.join()) orders.push({ kind: "edit", hosts });
      if (isCancelled !== before.isCancelled) orders.push({ kind: isCancelled ? "cancellation" : "restoration" });
    }
    // The SRS frees a new name without a version to say so.
    const after = history[index + 1];
    const isFreed = !version.isCurrent && (!after || (after.isOurs && after.tenure !== version.tenure));
    if (isFreed && !isCancelled) orders.push({ kind: "cancellation" });
  }
  return orders.map(describeOrder);
}

function less(these: string[], those: string[]): string[] {
  const left = [...these];
  for (const each of those) if (left.includes(each)) left.splice(left.indexOf(each), 1);
  return left;
}

function describeHeld(status: string, { expiresAt, hosts }: Version | CachedDomain): string {
  return `${status}, until ${expiresAt.toISOString()}, with ${hosts.join(" and ")}`;
}

const NOT_HELD = "not ours";

/** Compares what the shop was told, and what the portal holds, with what the registry did. */
export function judge(receipts: Receipt[], records: Records): Verdict {
  const verdict: Verdict = { lost: [], doubled: [], unknown: [], refused: [], cache: [], charges: [] };
  const [told, histories, cache] = [byName(receipts), byName(records.versions), byName(records.cache)];
  const [billed, charged] = [byName(records.billed), byName(records.charged)];

  for (const name of new Set([told, histories, cache, billed].flatMap((groups) => [...groups.keys()]))) {
    const note = (heading: keyof Verdict, words: string): void => void verdict[heading].push(`${name}: ${words}`);
    const [own, history] = [told.get(name) ?? [], histories.get(name) ?? []];
    const done = own.flatMap(({ order, operationIds }) => operationIds.map(() => describeOrder(order)));
    const open = own.filter(({ state }) => state === "open").map(({ order }) => describeOrder(order));
    const made = writesIn(history);
    const [lost, extra] = [less(done, made), less(made, [...done, ...open])];
    for (const write of lost) note("lost", `the ${write} was reported as done, and was not made`);
    for (const write of extra) note("doubled", `the registry made one more ${write} than was reported`);
    if (lost.length + extra.length + open.length === 0 && done.join() !== made.join()) {
      note("lost", `its writes were made in another order: ${made.join(", then ")}`);
    }
    for (const { order, state, operationIds, reason } of own) {
      if (state !== "done") note(state === "open" ? "unknown" : "refused", `the ${describeOrder(order)}. ${reason}`);
      if (operationIds.length > 1)
        note("doubled", `one ${describeOrder(order)} was done by ${operationIds.length} operations`);
    }

    const current = history.find(({ isCurrent, isOurs }) => isCurrent && isOurs);
    const cached = cache.get(name)?.find(({ status }) => status === "active" || status === "cancelled");
    const theirs = current ? describeHeld(current.isCancelled ? "cancelled" : "active", current) : NOT_HELD;
    const ours = cached ? describeHeld(cached.status, cached) : NOT_HELD;
    if (ours !== theirs) note("cache", `we show it as ${ours}, and the registry as ${theirs}`);

    const [paid, sold] = [billed, charged].map((ledger) => ledger.get(name)?.[0]?.months ?? 0);
    if (paid !== sold) note("charges", `the registry billed ${paid} months, and the customer was charged for ${sold}`);
  }
  for (const { summary, state } of records.openOperations) verdict.unknown.push(`${summary}: it is ${state}`);
  return verdict;
}
