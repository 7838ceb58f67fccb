import { Temporal } from "temporal-polyfill";
import { z } from "zod";
import { dayOf } from "./calendar";

/** A month is YYYY-MM, and a day YYYY-MM-DD, in the time zone that a connection bills in. */
export const typedMonth = z.string().regex(/^20\d\d-(0[1-9]|1[0-2])$/, "Give the month as YYYY-MM, such as 2027-03.");

export function monthOf(instant: Date, timeZone: string): string {
  return dayOf(instant, timeZone).slice(0, 7);
}

export function shiftMonth(month: string, months: number): string {
  return Temporal.PlainYearMonth.from(month).add({ months }).toString();
}

/** Where an entry of this month goes, if it was not there when the month was closed. */
export function firstOpenMonth(month: string, closed: Set<string>): string {
  let open = month;
  while (closed.has(open)) open = shiftMonth(open, 1);
  return open;
}

export function startOfMonth(month: string, timeZone: string): Date {
  return new Date(Temporal.PlainDate.from(`${month}-01`).toZonedDateTime(timeZone).epochMilliseconds);
}

/** The first instant that is not in the month. */
export function endOfMonth(month: string, timeZone: string): Date {
  return startOfMonth(shiftMonth(month, 1), timeZone);
}

const monthFormat = new Intl.DateTimeFormat("en-NZ", { month: "long", year: "numeric", timeZone: "UTC" });

/** Such as "March 2027". */
export function spellMonth(month: string): string {
  return monthFormat.format(new Date(`${month}-01T00:00:00Z`));
}

export function monthsFrom(first: string, count: number): string[] {
  return Array.from({ length: count }, (_, index) => shiftMonth(first, index));
}
