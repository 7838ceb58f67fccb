import { z } from "zod";
import { Prisma, type Transaction } from "@/lib/platform/database";
import { Problem } from "@/lib/platform/problem";
import { typedText } from "@/lib/platform/typed-text";
import { connectionCan, servedZones } from "@/lib/registry/zones";
import { spellMonth, typedMonth } from "./months";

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
  knownUntil: Date | null;
  failure: string | null;
}

/** Oldest connection first. */
export async function listLedgers(db: Transaction): Promise<Ledger[]> {
  const zones = await servedZones(db);
  const rows = await db.$queryRaw<Omit<Ledger, "fetches">[]>`
    SELECT c.id AS "connectionId", c.name, c."billingTimeZone" AS "timeZone", l."fetchedAt", l."knownUntil", l.failure
    FROM "Connection" c LEFT JOIN "RegistryLedger" l ON l."connectionId" = c.id ORDER BY c.id`;
  return rows.map((row) => ({ ...row, fetches: connectionCan(zones, row.connectionId, "readLedger") }));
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
