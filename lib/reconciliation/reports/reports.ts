import { Temporal } from "temporal-polyfill";
import { readWholesaleList } from "@/lib/accounts/billing/prices";
import { nzDate } from "@/lib/platform/calendar";
import { writeCsv } from "@/lib/platform/files/write-csv";
import { firstOpenMonth, monthOf, monthsFrom, shiftMonth, startOfMonth } from "@/lib/platform/months";
import type { Platform } from "@/lib/platform/platform";
import { countChargesByMonth, isKnownAt, isMonthKnown } from "@/lib/reconciliation/matching/coverage";
import { listLedgers, readClosedMonths } from "@/lib/reconciliation/matching/period";

const MONTHS = 12;

/** Without GST. */
export interface MonthMargin {
  month: string;
  revenueCents: number;
  costCents: number;
  /** Null while a registry's charges for the month are missing. */
  marginCents: number | null;
}

export interface MonthToCome {
  month: string;
  renewals: number;
  /** Without GST. */
  cents: number;
  /** Renewals for a term that the wholesale list lacks, which `cents` leaves out. */
  unpriced: number;
}

/**
 * The twelve months that end with `last`, or with this one. Each entry is in the month that Billing has it in, so a
 * closed month never changes. A charge that has no customer is not revenue.
 */
export async function reportMargins({ db, clock }: Platform, last?: string): Promise<MonthMargin[]> {
  const now = await clock.now();
  const first = shiftMonth(last ?? nzDate(now).slice(0, 7), 1 - MONTHS);
  const beyond = shiftMonth(first, MONTHS);
  const months = new Map(monthsFrom(first, MONTHS).map((month) => [month, { month, revenueCents: 0, costCents: 0 }]));
  const lacking = new Set<string>();

  for (const [index, ledger] of (await listLedgers(db)).entries()) {
    const { connectionId, timeZone } = ledger;
    const closed = await readClosedMonths(db, connectionId);
    // What is dated in the closed months just before may have come late, and so belong to the first.
    let earliest = first;
    while (closed.has(shiftMonth(earliest, -1))) earliest = shiftMonth(earliest, -1);
    const span = { from: startOfMonth(earliest, timeZone), to: startOfMonth(beyond, timeZone) };
    type Sum = { figure: "revenueCents" | "costCents"; datedIn: string; closedIn: string | null; cents: number };
    const sums = await db.$queryRaw<Sum[]>`
      SELECT figure, "datedIn", x.month AS "closedIn", sum(e.cents)::float8 AS cents FROM (
        SELECT c.id, 'revenueCents' AS figure, to_char("chargedAt" AT TIME ZONE ${timeZone}, 'YYYY-MM') AS "datedIn",
          "netCents" AS cents
        FROM "Charge" c LEFT JOIN "Domain" d ON d.id = c."domainId"
        WHERE c."customerId" IS NOT NULL AND "chargedAt" >= ${span.from} AND "chargedAt" < ${span.to}
          AND coalesce(d."connectionId" = ${connectionId}::uuid, ${index === 0})
        UNION ALL
        SELECT id, 'costCents', left(day, 7), cents FROM "RegistryLine"
        WHERE "connectionId" = ${connectionId}::uuid AND day >= ${`${earliest}-01`} AND day < ${`${beyond}-01`}
      ) e LEFT JOIN "ClosedLine" x ON x."entryId" = e.id GROUP BY 1, 2, 3`;
    for (const { figure, datedIn, closedIn, cents } of sums) {
      const row = months.get(closedIn ?? firstOpenMonth(datedIn, closed));
      if (row) row[figure] += cents;
    }

    const charged = await countChargesByMonth(db, ledger, { ...span, from: startOfMonth(first, timeZone) });
    for (const month of charged.keys()) {
      const isUnderWay = month === monthOf(now, timeZone) && isKnownAt(ledger.known, startOfMonth(month, timeZone));
      if (!isUnderWay && !isMonthKnown(ledger, month)) lacking.add(month);
    }
  }
  return [...months.values()].map((row) => ({
    ...row,
    marginCents: lacking.has(row.month) ? null : row.revenueCents - row.costCents,
  }));
}

/** This month, with any that are overdue, and the next eleven. A short term renews as often as it falls due. */
export async function reportChargesToCome({ db, clock }: Platform): Promise<MonthToCome[]> {
  const now = await clock.now();
  const first = nzDate(now).slice(0, 7);
  const beyond = `${shiftMonth(first, MONTHS)}-01`;
  const months = new Map(
    monthsFrom(first, MONTHS).map((month) => [month, { month, renewals: 0, cents: 0, unpriced: 0 }]),
  );

  for (const { name: zone, connection } of await db.zone.findMany({ include: { connection: true } })) {
    const timeZone = connection.billingTimeZone;
    const due = await db.$queryRaw<{ day: string; termMonths: number; domains: number }[]>`
      SELECT to_char("expiresAt" AT TIME ZONE ${timeZone}, 'YYYY-MM-DD') AS day, "renewalTermMonths" AS "termMonths",
        count(*)::int AS domains
      FROM "Domain" WHERE status = 'active' AND "atExpiry" = 'renew' AND "renewalTermMonths" > 0
        AND name LIKE ${`%.${zone}`} AND "expiresAt" < ${startOfMonth(beyond.slice(0, 7), timeZone)}
      GROUP BY 1, 2`;
    const ahead = await db.wholesalePrice.findMany({ where: { zone, from: { gt: now } }, orderBy: { from: "desc" } });
    const today = await readWholesaleList(db, zone, now);
    const lists = await Promise.all(
      ahead.map(async ({ from }) => ({ from: nzDate(from), priceOf: await readWholesaleList(db, zone, from) })),
    );

    for (const { day: expiry, termMonths, domains } of due) {
      const start = Temporal.PlainDate.from(expiry);
      for (let terms = 0, day = expiry; day < beyond; day = start.add({ months: ++terms * termMonths }).toString()) {
        const month = months.get(day < first ? first : day.slice(0, 7));
        const cents = (lists.find(({ from }) => from <= day)?.priceOf ?? today)(termMonths);
        if (!month) continue;
        month.renewals += domains;
        if (cents === undefined) month.unpriced += domains;
        else month.cents += cents * domains;
      }
    }
  }
  return [...months.values()];
}

/** The earliest instant to which every registry's ledger reaches. Undefined while any has never been read. */
export async function costsKnownUntil({ db }: Platform): Promise<Date | undefined> {
  const ends = (await listLedgers(db)).map(({ knownUntil }) => knownUntil?.getTime() ?? 0);
  return ends.length === 0 || ends.includes(0) ? undefined : new Date(Math.min(...ends));
}

// Excel would show YYYY-MM as text or as a date by its own rules, so the month is its first day.
const firstDay = ({ month }: { month: string }): string => `${month}-01`;

export function marginsCsv(months: MonthMargin[]): AsyncGenerator<string> {
  return writeCsv<MonthMargin>(
    {
      Month: firstDay,
      "Revenue without GST": ({ revenueCents }) => revenueCents / 100,
      "Cost without GST": ({ costCents }) => costCents / 100,
      Margin: ({ marginCents }) => (marginCents === null ? undefined : marginCents / 100),
    },
    [months],
  );
}

export function chargesToComeCsv(months: MonthToCome[]): AsyncGenerator<string> {
  return writeCsv<MonthToCome>(
    {
      Month: firstDay,
      Renewals: ({ renewals }) => renewals,
      "Cost without GST": ({ cents }) => cents / 100,
      "Renewals with no wholesale price": ({ unpriced }) => unpriced,
    },
    [months],
  );
}
