import { NZ_TIME_ZONE, startOfNzDate } from "@/lib/platform/calendar";
import { sumOf } from "@/lib/platform/lists";
import { monthOf, monthsFrom, shiftMonth } from "@/lib/platform/months";
import { sumTally } from "@/lib/portfolio/domains/tally";
import { transferIn } from "@/lib/portfolio/transfers/transfer-domain";
import type { Portal } from "@/lib/registry/operations/portal";

export interface MonthCount {
  /** YYYY-MM, in New Zealand. */
  month: string;
  count: number;
}

interface PortfolioCharts {
  /** At the end of each of the last twelve months. The last is today's. */
  held: MonthCount[];
  /** In this month, with any that are overdue, and the next eleven. */
  renewals: MonthCount[];
}

const MONTHS = 12;

export async function chartPortfolio({ db, clock }: Portal): Promise<PortfolioCharts> {
  const thisMonth = monthOf(await clock.now(), NZ_TIME_ZONE);
  const [first, beyond] = [shiftMonth(thisMonth, 1 - MONTHS), shiftMonth(thisMonth, MONTHS)];
  const since = startOfNzDate(`${first}-01`);

  const [heldNow, movements, due] = await Promise.all([
    sumTally(db, { facet: "ending", status: { in: ["active", "cancelled"] } }),
    // A domain came when we transferred it in, or else when it was registered. It left when we learnt of it.
    db.$queryRaw<MonthCount[]>`
      WITH transferred AS (
        SELECT substr(subject, 8) AS name, max("settledAt") AS at FROM "Operation"
        WHERE kind = ${transferIn.name} AND state = 'done' AND "settledAt" >= ${since} GROUP BY subject
      ), moves AS (
        SELECT to_char(moved.at AT TIME ZONE ${NZ_TIME_ZONE}, 'YYYY-MM') AS month, change
        FROM transferred t JOIN "Domain" USING (name), LATERAL (VALUES (t.at, 1), ("registeredAt", -1)) moved (at, change)
        UNION ALL
        SELECT label, CASE facet WHEN 'left' THEN -count ELSE count END FROM "DomainTally"
        WHERE facet IN ('registered', 'left') AND label >= ${first}
      )
      SELECT month, sum(change)::int AS count FROM moves GROUP BY 1`,
    db.$queryRaw<MonthCount[]>`
      SELECT greatest(left(label, 7), ${thisMonth}) AS month, sum(count)::int AS count FROM "DomainTally"
      WHERE facet = 'expires' AND status = 'active' AND "atExpiry" = 'renew' AND label < ${`${beyond}-01`}
      GROUP BY 1`,
  ]);

  const dueIn = (month: string): number => due.find((row) => row.month === month)?.count ?? 0;
  const gainedAfter = (month: string): number => sumOf(movements, (moved) => (moved.month > month ? moved.count : 0));
  return {
    held: monthsFrom(first, MONTHS).map((month) => ({ month, count: Math.max(0, heldNow - gainedAfter(month)) })),
    renewals: monthsFrom(thisMonth, MONTHS).map((month) => ({ month, count: dueIn(month) })),
  };
}
