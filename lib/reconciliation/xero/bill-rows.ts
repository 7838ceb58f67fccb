import { Temporal } from "temporal-polyfill";
import { readGstRate } from "@/lib/accounts/billing/prices";
import { dayOf } from "@/lib/platform/calendar";
import { Prisma, type RegistryLineKind, type Transaction } from "@/lib/platform/database";
import { groupBy, sumOf } from "@/lib/platform/lists";
import { lock } from "@/lib/platform/locks";
import { shareOf } from "@/lib/platform/money";
import { spellMonth } from "@/lib/platform/months";
import { isMonthKnown } from "@/lib/reconciliation/matching/coverage";
import { compareTotal } from "@/lib/reconciliation/matching/invoice-total";
import { INVOICE_WAIT_MS, listLedgers, periodKey } from "@/lib/reconciliation/matching/period";
import { describeTerm } from "@/lib/registry/names/terms";
import { type Batching, xeroAmount, xeroDate, type XeroDocument } from "./xero-csv";

/** Lines of one bill that differ only in their domain and day. */
interface Alike {
  bill: string;
  month: string;
  kind: RegistryLineKind;
  termMonths: number | null;
  cents: number;
  quantity: number;
  repeats: number;
  lastAt: Date;
  invoicedAt: Date | null;
}

const kinds: Record<RegistryLineKind, string> = {
  registration: "Registrations",
  renewal: "Renewals",
  credit: "Credits",
  debit: "Debits",
  other: "Charges",
  withdrawal: "Charges since withdrawn",
};

const exported = (id: Prisma.Sql): Prisma.Sql =>
  Prisma.sql`EXISTS (SELECT FROM "XeroExportLine" e WHERE e."sourceId" = ${id}::text)`;

/** A line in grace may yet vanish, so it waits. */
const standing = Prisma.sql`(r."withdrawnAt" IS NULL AND NOT r.pending)`;

/** Over "RegistryLine" r. A line that vanishes after it was exported is followed by its counter-entry. */
export const billLinesWaiting = Prisma.sql`
  (${standing} OR ${exported(Prisma.sql`r."withdrawsId"`)}) AND NOT ${exported(Prisma.sql`r.id`)}`;

const billNumber = Prisma.sql`coalesce(r."invoiceId", 'REG-' || left(r.day, 7))`;

/**
 * Over "RegistryLine" r: its bill is whole. That is so once the registry has invoiced it. A line that will get no
 * invoice number waits instead until all its month is known.
 */
export async function billIsWhole(db: Transaction, now: Date): Promise<Prisma.Sql> {
  const ledgers = await listLedgers(db);
  const unnumbered = await db.$queryRaw<{ connectionId: string; month: string }[]>`
    SELECT DISTINCT "connectionId", left(day, 7) AS month FROM "RegistryLine" WHERE "invoiceId" IS NULL`;
  const known = unnumbered
    .filter(({ connectionId, month }) =>
      ledgers.some((ledger) => ledger.connectionId === connectionId && isMonthKnown(ledger, month)),
    )
    .map(({ connectionId, month }) => `${connectionId} ${month}`);
  const numbering: string[] = [];
  for (const { connectionId } of ledgers.filter(({ fetches }) => fetches)) {
    const where = { connectionId, source: "fetched", invoiceId: { not: null } } as const;
    if (await db.registryLine.findFirst({ where, select: { id: true } })) numbering.push(connectionId);
  }
  const awaitsInvoice = Prisma.sql`r."connectionId" = ANY (${numbering}::uuid[]) AND r.source = 'fetched'
    AND r.kind <> 'withdrawal' AND r."seenAt" > ${new Date(now.getTime() - INVOICE_WAIT_MS)}`;
  return Prisma.sql`(r."invoiceId" IS NOT NULL
    OR (r."connectionId"::text || ' ' || left(r.day, 7)) = ANY (${known}::text[]) AND NOT (${awaitsInvoice}))`;
}

/** The number of each bill that a batch holds, with its total without GST. */
async function readNumbersUsed(tx: Transaction): Promise<Map<string, number>> {
  const bills = await tx.$queryRaw<{ number: string; cents: number }[]>`
    SELECT cells ->> '*InvoiceNumber' AS number,
      sum((cells ->> '*Quantity')::numeric * (cells ->> '*UnitAmount')::numeric * 100)::float8 AS cents
    FROM "XeroExportRow" WHERE "exportId" IN (SELECT id FROM "XeroExport" WHERE kind = 'bills')
    GROUP BY 1, "exportId" ORDER BY "exportId"`;
  return new Map(bills.map(({ number, cents }) => [number, cents]));
}

/** GST on a bill's total. An exact half cent goes the way that it does on the invoice, if staff have entered that. */
async function readGstRule(
  tx: Transaction,
  connectionId: string,
  periods: string[],
  rate: number,
): Promise<(netCents: number) => number> {
  const totals = await tx.invoiceTotal.findMany({ where: { connectionId, period: { in: periods }, withGst: true } });
  return (netCents) => {
    const agreed = totals.find((total) => compareTotal(total, netCents, rate).differenceCents === 0);
    return agreed ? agreed.cents - netCents : shareOf(netCents, rate);
  };
}

/**
 * Marks the registry's lines that a batch takes, and gives one bill for each of its invoices, or else each month.
 * The dates choose whole bills, by the day of their last line.
 */
export async function* takeBills({ tx, id, xero, now, from, to, again }: Batching): AsyncGenerator<XeroDocument[]> {
  const connections = await tx.connection.findMany({ include: { zones: true }, orderBy: { id: "asc" } });
  for (const connection of connections) await lock(tx, "ledger", connection.id);
  const [isWhole, used] = [await billIsWhole(tx, now), await readNumbersUsed(tx)];
  for (const [index, { id: connectionId, name, zones, billingTimeZone }] of connections.entries()) {
    const its = Prisma.sql`r."connectionId" = ${connectionId}::uuid`;
    const begun = await tx.$queryRaw<{ bill: string; cents: number }[]>`
      SELECT ${billNumber} AS bill, sum(r.cents)::float8 AS cents FROM "RegistryLine" r
      WHERE ${its} AND ${exported(Prisma.sql`r.id`)} GROUP BY 1`;
    const taken = Prisma.sql`${its} AND ${isWhole} AND ${again ? standing : billLinesWaiting}`;
    await tx.$executeRaw`
      INSERT INTO "XeroExportLine" ("sourceId", "exportId")
      SELECT id::text, ${id}::int FROM (
        SELECT r.id, max(r.day) OVER (PARTITION BY ${billNumber}) AS "lastDay" FROM "RegistryLine" r WHERE ${taken}
      ) lines WHERE "lastDay" BETWEEN ${from ?? "0000"} AND ${to}`;
    const groups = await tx.$queryRaw<Alike[]>`
      SELECT ${billNumber} AS bill, left(r.day, 7) AS month, r.kind::text AS kind, r."termMonths", r.cents,
        count(*)::int AS quantity, max(r.at) AS "lastAt", max(r."invoicedAt") AS "invoicedAt",
        count(*) FILTER (WHERE EXISTS (
          SELECT FROM "XeroExportLine" e WHERE e."sourceId" = x."sourceId" AND e."exportId" <> x."exportId"
        ))::int AS repeats
      FROM "RegistryLine" r JOIN "XeroExportLine" x ON x."sourceId" = r.id::text AND x."exportId" = ${id}
      WHERE ${its} GROUP BY 1, 2, r.kind, 4, 5 ORDER BY 2, 1, r.kind, 4, 5`;

    for (const [bill, alike] of groupBy(groups, (group) => group.bill)) {
      const lastAt = new Date(Math.max(...alike.map((group) => group.lastAt.getTime())));
      const invoicedAt = alike.find((group) => group.invoicedAt)?.invoicedAt;
      const monthEnd = Temporal.PlainDate.from(dayOf(lastAt, billingTimeZone)).with({ day: 31 }).toString();
      const today = dayOf(now, billingTimeZone);
      const date = invoicedAt ? dayOf(invoicedAt, billingTimeZone) : monthEnd < today ? monthEnd : today;
      const rate = xero.billsHaveGst ? ((await readGstRate(tx, lastAt)) ?? 0) : 0;
      const periods = [{ invoiceId: bill }, { month: dayOf(lastAt, billingTimeZone).slice(0, 7) }];
      const keys = periods.map((period) => periodKey({ connectionId, ...period }));
      const gstOn = await readGstRule(tx, connectionId, keys, rate);
      const earlier = again ? undefined : begun.find((part) => part.bill === bill);
      const before = earlier?.cents ?? 0;
      const netCents = sumOf(alike, ({ cents, quantity }) => cents * quantity);
      // Xero merges rows that share a number, even across suppliers. Only the same bill, asked for again, keeps its own.
      let number = [bill, index > 0 && zones[0]?.name].filter(Boolean).join("-");
      while (used.has(number) && !(again && used.get(number) === netCents)) number += `-B${id}`;
      used.set(number, NaN);

      const document: XeroDocument = { rows: [], lines: 0, repeats: 0, netCents: 0, gstCents: 0 };
      for (const { kind, termMonths, month, cents, quantity, repeats } of alike) {
        document.lines += quantity;
        document.repeats += repeats;
        document.netCents += cents * quantity;
        // GST is worked out on the total of all the bill's parts, and each row takes what it adds to that.
        const gstCents = gstOn(before + document.netCents) - gstOn(before) - document.gstCents;
        document.gstCents += gstCents;
        const term = termMonths ? ` for ${describeTerm(Math.abs(termMonths))}` : "";
        document.rows.push({
          "*ContactName": zones.some((zone) => zone.name === "nz") ? xero.supplier : name,
          "*InvoiceNumber": number,
          "*InvoiceDate": xeroDate(date),
          "*DueDate": xeroDate(Temporal.PlainDate.from(date).add({ days: xero.billDueDays }).toString()),
          Description: `${kinds[kind]}${term}, ${spellMonth(month)}${earlier ? ", further to an earlier bill" : ""}`,
          "*Quantity": String(quantity),
          "*UnitAmount": xeroAmount(cents),
          "*AccountCode": xero.billsAccount,
          "*TaxType": xero.billsTax,
          TaxAmount: xeroAmount(gstCents),
          Currency: "NZD",
        });
      }
      yield [document];
    }
  }
}
