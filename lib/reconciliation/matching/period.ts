import { z } from "zod";
import { DAY_MS } from "@/lib/platform/calendar";
import { Prisma, type Transaction } from "@/lib/platform/database";
import { spellMonth, typedMonth } from "@/lib/platform/months";
import { Problem } from "@/lib/platform/problem";
import { typedText } from "@/lib/platform/typed-text";
import type { Span } from "@/lib/registry/billing";
import { connectionCan, servedZones } from "@/lib/registry/zones/served-zones";
import { joinSpans, spanOfMonth } from "./coverage";

/** A fetched line that is on no invoice after this long is no longer expected on one. */
export const INVOICE_WAIT_MS = 100 * DAY_MS;

export const typedInvoiceId = typedText("the invoice’s number", 255);

/** What is being reconciled: one connection's month, or one of its registry's invoices. */
export const periodInput = z.union([
  z.object({ connectionId: z.guid(), month: typedMonth, invoiceId: z.undefined().optional() }),
  z.object({ connectionId: z.guid(), invoiceId: typedInvoiceId, month: z.undefined().optional() }),
]);

export type Period = z.output<typeof periodInput>;

export function periodKey({ month, invoiceId }: Period): string {
  return month ? `month:${month}` : `invoice:${invoiceId}`;
}

export function spellPeriod({ month, invoiceId }: Period): string {
  return month ? spellMonth(month) : `Invoice ${invoiceId}`;
}

export interface Ledger {
  connectionId: string;
  name: string;
  timeZone: string;
  /** Otherwise its lines come only from statements. */
  fetches: boolean;
  fetchedAt: Date | null;
  /** The times for which we hold all its lines, oldest first. A closed month is one, as it waits for nothing more. */
  known: Span[];
  /** The end of the last of them. */
  knownUntil: Date | null;
  failure: string | null;
}

/** With no months, `until` is from an older release's statements, which did not say where they began. */
function fetchedSpans(months: string[], until: Date, timeZone: string): Span[] {
  if (months.length === 0) return [{ from: new Date(0), to: until }];
  return months
    .map((month) => spanOfMonth(month, timeZone))
    .filter(({ from }) => from < until)
    .map(({ from, to }) => ({ from, to: to < until ? to : until }));
}

/** Oldest connection first. */
export async function listLedgers(db: Transaction): Promise<Ledger[]> {
  const zones = await servedZones(db);
  const rows = await db.$queryRaw<(Omit<Ledger, "fetches" | "known"> & { fetchedMonths: string[] | null })[]>`
    SELECT c.id AS "connectionId", c.name, c."billingTimeZone" AS "timeZone", l."fetchedAt", l."knownUntil", l.failure,
      l."fetchedMonths"
    FROM "Connection" c LEFT JOIN "RegistryLedger" l ON l."connectionId" = c.id ORDER BY c.id`;
  const statements = await db.statementSpan.findMany();
  const closed = await db.closedMonth.findMany({ select: { connectionId: true, month: true } });
  return rows.map(({ fetchedMonths, ...row }) => {
    const isIts = ({ connectionId }: { connectionId: string }): boolean => connectionId === row.connectionId;
    const known = joinSpans([
      ...(row.knownUntil ? fetchedSpans(fetchedMonths ?? [], row.knownUntil, row.timeZone) : []),
      ...statements.filter(isIts),
      ...closed.filter(isIts).map(({ month }) => spanOfMonth(month, row.timeZone)),
    ]);
    const fetches = connectionCan(zones, row.connectionId, "readLedger");
    return { ...row, fetches, known, knownUntil: known.at(-1)?.to ?? null };
  });
}

export async function requireLedger(db: Transaction, connectionId: string): Promise<Ledger> {
  const ledger = (await listLedgers(db)).find((each) => each.connectionId === connectionId.toLowerCase());
  if (!ledger) throw new Problem("There is no such connection.");
  return ledger;
}

export async function readClosedMonths(db: Transaction, connectionId: string): Promise<Set<string>> {
  const closed = await db.closedMonth.findMany({ where: { connectionId }, select: { month: true } });
  return new Set(closed.map(({ month }) => month));
}

export async function requireOpen(db: Transaction, connectionId: string, month: string): Promise<void> {
  if ((await readClosedMonths(db, connectionId)).has(month)) {
    throw new Problem(`${spellMonth(month)} is closed, so it cannot be changed.`);
  }
}

/** A subquery that gives each of a period's entries once, with its step. */
export async function entriesIn(db: Transaction, { connectionId, month, invoiceId }: Period): Promise<Prisma.Sql> {
  const columns = Prisma.sql`"entryId", side, "domainName", "caseId", cents, at, note, "settlementId"`;
  const ours = Prisma.sql`"connectionId" = ${connectionId}::uuid`;
  if (month) {
    return (await readClosedMonths(db, connectionId)).has(month)
      ? Prisma.sql`(SELECT ${columns}, step, false AS unresolved FROM "ClosedLine" WHERE ${ours} AND month = ${month})`
      : Prisma.sql`(SELECT ${columns}, step, unresolved FROM "Match" WHERE ${ours} AND month = ${month})`;
  }
  // What no invoice shows goes with the one that should have: the first to reach its date.
  const ends = await db.registryLine.groupBy({
    by: ["invoiceId"],
    where: { connectionId, invoiceId: { not: null } },
    _min: { at: true },
    _max: { at: true },
    orderBy: [{ _max: { at: "asc" } }, { invoiceId: "asc" }],
  });
  const index = ends.findIndex((each) => each.invoiceId === invoiceId);
  const after = ends[index - 1]?._max.at ?? new Date((ends[index]?._min.at?.getTime() ?? 0) - 1);
  const until = ends[index]?._max.at ?? after;
  return Prisma.sql`(
    SELECT ${columns}, verdict AS step, unresolved FROM "Match"
    WHERE ${ours} AND ("invoiceId" = ${invoiceId} OR alone AND at > ${after} AND at <= ${until}))`;
}
