// A registry counts its days and terms on its own clock. Across a change to daylight saving, ours is an hour out.
import { addDays, addMonths } from "@/lib/platform/calendar";
import type { ZonePolicy } from "./zone-policy";

export type ZoneCalendar = Pick<ZonePolicy, "timeZone">;

export function daysLater({ timeZone = "UTC" }: ZoneCalendar, instant: Date, days: number): Date {
  return addDays(instant, days, timeZone);
}

export function monthsLater({ timeZone = "UTC" }: ZoneCalendar, instant: Date, months: number): Date {
  return addMonths(instant, months, timeZone);
}
