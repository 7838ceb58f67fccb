import { dayOf } from "@/lib/platform/calendar";
import type { Prisma, RegistryLine, Transaction } from "@/lib/platform/database";
import { groupBy, inBatches } from "@/lib/platform/lists";
import { lock } from "@/lib/platform/locks";
import type { AccountLine } from "@/lib/registry/billing";
import { couldBeSame, isSame, lookOf, nextOccurrence } from "./line-identity";
import { pairOff } from "./pair-off";

interface FetchedMonth {
  connectionId: string;
  timeZone: string;
  month: string;
  now: Date;
  /** All that the registry now has in that month. */
  lines: AccountLine[];
}

export interface Changes {
  added: number;
  withdrawn: number;
}

type Fetched = AccountLine & { day: string; timed: true };

const BATCH_SIZE = 2_000;

export function daysOf(month: string): { gte: string; lte: string } {
  return { gte: `${month}-01`, lte: `${month}-31` };
}

function hasSameStanding(line: Fetched, held: RegistryLine): boolean {
  return line.pending === held.pending && line.invoiceId === held.invoiceId;
}

/** Makes a month's fetched lines the same multiset as the registry's. Doing it twice changes nothing. */
export async function storeFetchedLines(tx: Transaction, fetched: FetchedMonth): Promise<Changes> {
  const { connectionId, timeZone, month, now } = fetched;
  await lock(tx, "ledger", connectionId);
  const held = await tx.registryLine.findMany({
    where: { connectionId, day: daysOf(month), kind: { not: "withdrawal" } },
    orderBy: { occurrence: "asc" },
  });
  const heldByLook = groupBy(held, lookOf);
  const givenByLook = groupBy(
    fetched.lines.map((line): Fetched => ({ ...line, day: dayOf(line.at, timeZone), timed: true })),
    lookOf,
  );
  const added: Prisma.RegistryLineCreateManyInput[] = [];
  const changed: (Fetched & { id: string })[] = [];
  const vanished: RegistryLine[] = [];

  for (const look of new Set([...heldByLook.keys(), ...givenByLook.keys()])) {
    const alike = heldByLook.get(look) ?? [];
    const { pairs, left, right } = pairOff(
      givenByLook.get(look) ?? [],
      alike.filter(({ withdrawnAt }) => !withdrawnAt),
      (line, old) => isSame(line, old) && hasSameStanding(line, old),
      isSame,
      (line, old) => old.source === "statement" && couldBeSame(line, old),
    );
    for (const [line, old] of pairs) {
      const invoiceId = line.invoiceId ?? old.invoiceId;
      const isStale = old.source === "statement" || !hasSameStanding({ ...line, invoiceId }, old);
      if (isStale) changed.push({ ...line, invoiceId, id: old.id });
    }
    const first = nextOccurrence(alike);
    for (const [index, line] of left.entries()) {
      added.push({ ...line, connectionId, source: "fetched", occurrence: first + index, seenAt: now });
    }
    // A statement may hold what the account never shows, such as a fee.
    for (const old of right) if (old.source === "fetched") vanished.push(old);
  }

  for (const data of inBatches(added, BATCH_SIZE)) await tx.registryLine.createMany({ data });
  for (const some of inBatches(changed, BATCH_SIZE)) await update(tx, some);
  for (const some of inBatches(vanished, BATCH_SIZE)) await withdraw(tx, some, now);
  return { added: added.length, withdrawn: vanished.length };
}

async function update(tx: Transaction, lines: (Fetched & { id: string })[]): Promise<void> {
  await tx.$executeRaw`
    UPDATE "RegistryLine" l SET source = 'fetched',
      (kind, description, at, timed, "termMonths", "periodStart", "periodEnd", pending, "invoiceId", "invoicedAt") =
      (n.kind, n.description, n.at, true, n."termMonths", n."periodStart", n."periodEnd", n.pending, n."invoiceId", n."invoicedAt")
    FROM jsonb_populate_recordset(null::"RegistryLine", ${JSON.stringify(lines)}::jsonb) n WHERE l.id = n.id`;
}

async function withdraw(tx: Transaction, lines: RegistryLine[], now: Date): Promise<void> {
  const gone = { withdrawnAt: now, pending: false };
  await tx.registryLine.updateMany({ where: { id: { in: lines.map(({ id }) => id) } }, data: gone });
  await tx.registryLine.createMany({
    data: lines.map(({ id, ...line }) => ({
      ...line,
      ...gone,
      kind: "withdrawal",
      withdrawsId: id,
      cents: -line.cents,
      termMonths: line.termMonths && -line.termMonths,
      occurrence: -line.occurrence,
      invoiceId: null,
      invoicedAt: null,
      seenAt: now,
    })),
  });
}
