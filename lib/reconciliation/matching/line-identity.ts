import { DAY_MS } from "@/lib/platform/calendar";
import type { RegistryLine } from "@/lib/platform/database";

type Facts = Pick<RegistryLine, "kind" | "at" | "timed" | "termMonths" | "periodStart" | "periodEnd">;

/** A registry's line has no id. This is all that every source gives, and `occurrence` tells look-alikes apart. */
export function lookOf({ domainName, day, cents }: Pick<RegistryLine, "domainName" | "day" | "cents">): string {
  return `${domainName} ${day} ${cents}`;
}

export function nextOccurrence(alike: Pick<RegistryLine, "occurrence">[]): number {
  return alike.reduce((most, { occurrence }) => Math.max(most, occurrence), 0) + 1;
}

export function isSame(a: Facts, b: Facts): boolean {
  const facts = ({ kind, at, termMonths, periodStart, periodEnd }: Facts): string =>
    [kind, at.getTime(), termMonths, periodStart?.getTime(), periodEnd?.getTime()].join();
  return facts(a) === facts(b);
}

function near(a: Date | null, b: Date | null, ms: number): boolean {
  return !a || !b || Math.abs(a.getTime() - b.getTime()) < ms;
}

/** Whether two lines of one look agree in all that both give. A spreadsheet drops seconds, and a period its time. */
export function couldBeSame(a: Facts, b: Facts): boolean {
  const sold = ({ kind }: Facts): boolean => kind === "registration" || kind === "renewal";
  return (
    (!sold(a) || !sold(b) || a.kind === b.kind) &&
    (!a.timed || !b.timed || near(a.at, b.at, 60_000)) &&
    near(a.periodStart, b.periodStart, 2 * DAY_MS) &&
    near(a.periodEnd, b.periodEnd, 2 * DAY_MS)
  );
}
