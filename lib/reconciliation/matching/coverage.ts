// The stretches of time for which we hold all that a registry billed. Outside them, a missing line shows nothing.
import { Temporal } from "temporal-polyfill";
import type { Transaction } from "@/lib/platform/database";
import { endOfMonth, shiftMonth, startOfMonth } from "@/lib/platform/months";
import type { Span } from "@/lib/registry/billing";

/** Both included, in the time zone that the connection bills in. */
export interface Days {
  from: string;
  to: string;
}

/** Oldest first, with those that touch made one. */
export function joinSpans(spans: Span[]): Span[] {
  const joined: Span[] = [];
  for (const { from, to } of spans.toSorted((a, b) => a.from.getTime() - b.from.getTime())) {
    const last = joined.at(-1);
    if (!last || from > last.to) joined.push({ from, to });
    else if (to > last.to) last.to = to;
  }
  return joined;
}

export function isKnownAt(known: Span[], at: Date): boolean {
  return known.some(({ from, to }) => from <= at && at < to);
}

export function spanOfMonth(month: string, timeZone: string): Span {
  return { from: startOfMonth(month, timeZone), to: endOfMonth(month, timeZone) };
}

export function isMonthKnown({ known, timeZone }: { known: Span[]; timeZone: string }, month: string): boolean {
  const whole = spanOfMonth(month, timeZone);
  return known.some(({ from, to }) => from <= whole.from && whole.to <= to);
}

/** No file can tell of what comes after its import. */
export function spanOfDays({ from, to }: Days, timeZone: string, now: Date): Span {
  const start = (day: Temporal.PlainDate): Date => new Date(day.toZonedDateTime(timeZone).epochMilliseconds);
  const end = start(Temporal.PlainDate.from(to).add({ days: 1 }));
  return { from: start(Temporal.PlainDate.from(from)), to: end < now ? end : now };
}

/** How many sales and refunds of ours each month has, which is about how many lines its statement should. */
export async function countChargesByMonth(
  db: Transaction,
  { connectionId, timeZone }: { connectionId: string; timeZone: string },
  { from, to }: Span,
): Promise<Map<string, number>> {
  const rows = await db.$queryRaw<{ month: string; charges: number }[]>`
    SELECT to_char("chargedAt" AT TIME ZONE ${timeZone}, 'YYYY-MM') AS month, count(*)::int AS charges
    FROM "Charge" c JOIN "Domain" d ON d.id = c."domainId"
    WHERE d."connectionId" = ${connectionId}::uuid AND c.kind <> 'adjustment'
      AND "chargedAt" >= ${from} AND "chargedAt" < ${to}
    GROUP BY 1`;
  return new Map(rows.map(({ month, charges }) => [month, charges]));
}

/**
 * The whole months that a file with so many lines in each seems to cover: its fullest, and those around it while it has
 * half as many lines as we have charges. So a credit that is dated back does not vouch for the months in between.
 */
export async function guessDaysCovered(
  db: Transaction,
  ledger: { connectionId: string; timeZone: string },
  lines: Map<string, number>,
): Promise<Days | undefined> {
  const months = [...lines.keys()].sort();
  const [first, last] = [months[0], months.at(-1)];
  if (!first || !last) return undefined;
  const linesIn = (month: string): number => lines.get(month) ?? 0;
  const fullest = months.reduce((best, month) => (linesIn(month) >= linesIn(best) ? month : best));
  const { timeZone } = ledger;
  const span = { from: startOfMonth(first, timeZone), to: endOfMonth(last, timeZone) };
  const charges = await countChargesByMonth(db, ledger, span);

  const reach = (step: 1 | -1): string => {
    let [edge, surplus] = [fullest, 0];
    for (let month = shiftMonth(edge, step); month >= first && month <= last; month = shiftMonth(month, step)) {
      surplus += 2 * linesIn(month) - (charges.get(month) ?? 0);
      if (surplus >= 0 && linesIn(month) > 0) [edge, surplus] = [month, 0];
    }
    return edge;
  };
  const end = Temporal.PlainDate.from(`${reach(1)}-01`).with({ day: 31 });
  return { from: `${reach(-1)}-01`, to: end.toString() };
}
