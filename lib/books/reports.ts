import { Temporal } from "temporal-polyfill";
import { readWholesaleList } from "@/lib/billing/prices";
import { writeCsv } from "@/lib/files/write-csv";
import { NZ_TIME_ZONE, nzDate } from "@/lib/platform/calendar";
import type { Platform } from "@/lib/platform/platform";
import { shiftMonth, startOfMonth } from "@/lib/reconciliation/months";

const MONTHS = 12;

/** Without GST. */
export interface MonthMargin {
  month: string;
  revenueCents: number;
  costCents: number;
  marginCents: number;
}

export interface MonthToCome {
  month: string;
  renewals: number;
  /** Without GST. */
  cents: number;
  /** Renewals for a term that the wholesale list lacks, which `cents` leaves out. */
  unpriced: number;
}

const monthsFrom = (first: string): string[] => Array.from({ length: MONTHS }, (_, index) => shiftMonth(first, index));

/** The twelve months that end with `last`, or with this one. A charge that has no customer is not revenue. */
export async function reportMargins({ db, clock }: Platform, last?: string): Promise<MonthMargin[]> {
  const first = shiftMonth(last ?? nzDate(await clock.now()).slice(0, 7), 1 - MONTHS);
  const beyond = shiftMonth(first, MONTHS);
  type Sums = { month: string; cents: number }[];
  const [revenue, cost] = await Promise.all([
    db.$queryRaw<Sums>`
      SELECT to_char("chargedAt" AT TIME ZONE ${NZ_TIME_ZONE}, 'YYYY-MM') AS month, sum("netCents")::float8 AS cents
      FROM "Charge" WHERE "customerId" IS NOT NULL
        AND "chargedAt" >= ${startOfMonth(first, NZ_TIME_ZONE)} AND "chargedAt" < ${startOfMonth(beyond, NZ_TIME_ZONE)}
      GROUP BY 1`,
    db.$queryRaw<Sums>`
      SELECT left(day, 7) AS month, sum(cents)::float8 AS cents FROM "RegistryLine"
      WHERE day >= ${`${first}-01`} AND day < ${`${beyond}-01`} GROUP BY 1`,
  ]);
  return monthsFrom(first).map((month) => {
    const centsIn = (sums: Sums): number => sums.find((sum) => sum.month === month)?.cents ?? 0;
    const [revenueCents, costCents] = [centsIn(revenue), centsIn(cost)];
    return { month, revenueCents, costCents, marginCents: revenueCents - costCents };
  });
}

/** This month, with any that are overdue, and the next eleven. A short term renews as often as it falls due. */
export async function reportChargesToCome({ db, clock }: Platform): Promise<MonthToCome[]> {
  const now = await clock.now();
  const first = nzDate(now).slice(0, 7);
  const beyond = `${shiftMonth(first, MONTHS)}-01`;
  const months = new Map(monthsFrom(first).map((month) => [month, { month, renewals: 0, cents: 0, unpriced: 0 }]));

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
  const { _min, _count } = await db.registryLedger.aggregate({
    _min: { knownUntil: true },
    _count: { knownUntil: true },
  });
  return _count.knownUntil < (await db.connection.count()) ? undefined : (_min.knownUntil ?? undefined);
}

// Excel would show YYYY-MM as text or as a date by its own rules, so the month is its first day.
const firstDay = ({ month }: { month: string }): string => `${month}-01`;

export function marginsCsv(months: MonthMargin[]): AsyncGenerator<string> {
  return writeCsv<MonthMargin>(
    {
      Month: firstDay,
      "Revenue without GST": ({ revenueCents }) => revenueCents / 100,
      "Cost without GST": ({ costCents }) => costCents / 100,
      Margin: ({ marginCents }) => marginCents / 100,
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
