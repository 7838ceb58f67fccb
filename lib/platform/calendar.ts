import { Temporal } from "temporal-polyfill";

export const NZ_TIME_ZONE = "Pacific/Auckland";
export const DAY_MS = 86_400_000;

function inZone(instant: Date, timeZone: string): Temporal.ZonedDateTime {
  return Temporal.Instant.fromEpochMilliseconds(instant.getTime()).toZonedDateTimeISO(timeZone);
}

export function inNewZealand(instant: Date): Temporal.ZonedDateTime {
  return inZone(instant, NZ_TIME_ZONE);
}

/** Keeps the time of day across daylight saving. 31 January plus a month is the last of February. */
export function addMonths(instant: Date, months: number, timeZone = NZ_TIME_ZONE): Date {
  return new Date(inZone(instant, timeZone).add({ months }).epochMilliseconds);
}

/** As a registry that keeps its time in UTC counts them. */
export function addMonthsInUtc(instant: Date, months: number): Date {
  return addMonths(instant, months, "UTC");
}

/** To the nearest whole month. */
export function monthsBetween(from: Date, to: Date): number {
  return Math.round((to.getTime() - from.getTime()) / ((365.25 / 12) * DAY_MS));
}

export function addDays(instant: Date, days: number, timeZone = NZ_TIME_ZONE): Date {
  return new Date(inZone(instant, timeZone).add({ days }).epochMilliseconds);
}

const dayFormats = new Map<string, Intl.DateTimeFormat>();

/** As YYYY-MM-DD. Intl is many times quicker than Temporal here, and this runs for every row of a large file. */
export function dayOf(instant: Date, timeZone: string): string {
  let format = dayFormats.get(timeZone);
  if (!format) {
    format = new Intl.DateTimeFormat("en-NZ", { timeZone, year: "numeric", month: "2-digit", day: "2-digit" });
    dayFormats.set(timeZone, format);
  }
  const { year, month, day } = Object.fromEntries(format.formatToParts(instant).map((part) => [part.type, part.value]));
  return `${year?.padStart(4, "0")}-${month}-${day}`;
}

/** The New Zealand date, as YYYY-MM-DD. */
export function nzDate(instant: Date): string {
  return dayOf(instant, NZ_TIME_ZONE);
}

/** The instant at which a New Zealand date, given as YYYY-MM-DD, begins. */
export function startOfNzDate(date: string): Date {
  return new Date(Temporal.PlainDate.from(date).toZonedDateTime(NZ_TIME_ZONE).epochMilliseconds);
}

export const endOfNzDate = (date: string): Date => addDays(startOfNzDate(date), 1);

/** The instants between two New Zealand dates, both included. */
export function withinDates(from: string | undefined, to: string | undefined): { gte?: Date; lt?: Date } {
  return { gte: from ? startOfNzDate(from) : undefined, lt: to ? endOfNzDate(to) : undefined };
}
