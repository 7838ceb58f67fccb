import { inNewZealand, NZ_TIME_ZONE, startOfNzDate } from "@/lib/platform/calendar";
import type { Portal } from "@/lib/portal";
import { transferIn } from "@/lib/transfers/transfer-domain";

export interface MonthCount {
  /** YYYY-MM, in New Zealand. */
  month: string;
  count: number;
}

export interface PortfolioCharts {
  /** At the end of each of the last twelve months. The last is today's. */
  held: MonthCount[];
  /** In this month, with any that are overdue, and the next eleven. */
  renewals: MonthCount[];
}

const MONTHS = 12;

export async function chartPortfolio({ db, clock }: Portal): Promise<PortfolioCharts> {
  const thisMonth = inNewZealand(await clock.now())
    .toPlainDate()
    .toPlainYearMonth();
  const monthAt = (offset: number): string => thisMonth.add({ months: offset }).toString();
  const since = startOfNzDate(`${monthAt(1 - MONTHS)}-01`);
  const until = startOfNzDate(`${monthAt(MONTHS)}-01`);

  const [heldNow, movements, due] = await Promise.all([
    db.domain.count({ where: { status: { in: ["active", "cancelled"] } } }),
    // A domain came when we transferred it in, or else when it was registered. It left when we learnt of it.
    db.$queryRaw<MonthCount[]>`
      WITH transferred AS (
        SELECT substr(subject, 8) AS name, max("settledAt") AS at FROM "Operation"
        WHERE kind = ${transferIn.name} AND state = 'done' AND "settledAt" >= ${since} GROUP BY subject
      ), moves AS (
        SELECT at, 1 AS change FROM transferred JOIN "Domain" USING (name)
        UNION ALL
        SELECT "registeredAt", 1 FROM "Domain" d
        WHERE "registeredAt" >= ${since} AND NOT EXISTS (SELECT FROM transferred t WHERE t.name = d.name)
        UNION ALL
        SELECT greatest("changedAt", "observedAt"), -1 FROM "Domain" WHERE status IN ('transferredOut', 'released')
      )
      SELECT to_char(at AT TIME ZONE ${NZ_TIME_ZONE}, 'YYYY-MM') AS month, sum(change)::int AS count
      FROM moves GROUP BY 1`,
    db.$queryRaw<MonthCount[]>`
      SELECT greatest(to_char("expiresAt" AT TIME ZONE ${NZ_TIME_ZONE}, 'YYYY-MM'), ${monthAt(0)}) AS month,
        count(*)::int AS count
      FROM "Domain" WHERE status = 'active' AND "expiresAt" < ${until} AND "atExpiry" = 'renew' GROUP BY 1`,
  ]);

  const monthsFrom = (first: number): string[] => Array.from({ length: MONTHS }, (_, index) => monthAt(first + index));
  const gainedAfter = (month: string): number =>
    movements.reduce((sum, moved) => (moved.month > month ? sum + moved.count : sum), 0);
  return {
    held: monthsFrom(1 - MONTHS).map((month) => ({ month, count: Math.max(0, heldNow - gainedAfter(month)) })),
    renewals: monthsFrom(0).map((month) => ({ month, count: due.find((row) => row.month === month)?.count ?? 0 })),
  };
}
