import { Temporal } from "temporal-polyfill";
import { readGstRate } from "@/lib/billing/prices";
import { describeTerm } from "@/lib/domains/terms";
import { dayOf } from "@/lib/platform/calendar";
import { Prisma, type RegistryLineKind } from "@/lib/platform/database";
import { shareOf } from "@/lib/platform/money";
import { lockLedger } from "@/lib/reconciliation/lock-ledger";
import { spellMonth } from "@/lib/reconciliation/months";
import { groupBy } from "@/lib/reconciliation/pair-off";
import type { Batching, XeroDocument } from "./export-to-xero";
import { xeroAmount, xeroDate } from "./xero-csv";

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

/** Marks the registry's lines that a batch takes, and gives one bill for each of its invoices, or else each month. */
export async function* takeBills({ tx, id, xero, now, from, to, again }: Batching): AsyncGenerator<XeroDocument[]> {
  const connections = await tx.connection.findMany({ include: { zones: true }, orderBy: { id: "asc" } });
  for (const [index, { id: connectionId, name, zones, billingTimeZone }] of connections.entries()) {
    await lockLedger(tx, connectionId);
    const its = Prisma.sql`r."connectionId" = ${connectionId}::uuid`;
    const begun = await tx.$queryRaw<{ bill: string }[]>`
      SELECT DISTINCT ${billNumber} AS bill FROM "RegistryLine" r WHERE ${its} AND ${exported(Prisma.sql`r.id`)}`;
    await tx.$executeRaw`
      INSERT INTO "XeroExportLine" ("sourceId", "exportId")
      SELECT r.id::text, ${id}::int FROM "RegistryLine" r
      WHERE ${its} AND r.day BETWEEN ${from ?? "0000"} AND ${to} AND ${again ? standing : billLinesWaiting}`;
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
      // Xero merges rows that share a number, even across suppliers. A late part of a bill gets a number of its own.
      const isLate = !again && begun.some((earlier) => earlier.bill === bill);
      const number = [bill, index > 0 && zones[0]?.name, isLate && `B${id}`].filter(Boolean).join("-");

      const document: XeroDocument = { rows: [], lines: 0, repeats: 0, netCents: 0, gstCents: 0 };
      for (const { kind, termMonths, month, cents, quantity, repeats } of alike) {
        document.lines += quantity;
        document.repeats += repeats;
        document.netCents += cents * quantity;
        // GST is worked out on the bill's total, and each row takes what it adds to that.
        const gstCents = shareOf(document.netCents, rate) - document.gstCents;
        document.gstCents += gstCents;
        const term = termMonths ? ` for ${describeTerm(Math.abs(termMonths))}` : "";
        document.rows.push({
          "*ContactName": zones.some((zone) => zone.name === "nz") ? xero.supplier : name,
          "*InvoiceNumber": number,
          "*InvoiceDate": xeroDate(date),
          "*DueDate": xeroDate(Temporal.PlainDate.from(date).add({ days: xero.billDueDays }).toString()),
          Description: `${kinds[kind]}${term}, ${spellMonth(month)}`,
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
