import { inNewZealand } from "@/lib/platform/calendar";

/** Months and days follow New Zealand's clocks, so a daily run keeps its time across daylight saving. */
export interface Frequency {
  text: string;
  months: number;
  days: number;
  seconds: number;
}

export interface Timetable {
  frequency: Frequency;
  firstRunAt: Date;
  finalRunAt: Date | null;
  /** Runs up to this time are passed over, so that a change to a schedule never reaches into the past. */
  runsAfter: Date | null;
  /** A first run that was overdue when it was asked for happens then. */
  createdAt: Date;
}

export const roughSeconds = ({ months, days, seconds }: Frequency): number =>
  (months * 30.436875 + days) * 86_400 + seconds;

/** The first run at or after this time. */
export function runFrom(timetable: Timetable, from: Date): Date | undefined {
  const earliest = Math.max(from.getTime(), (timetable.runsAfter?.getTime() ?? 0) + 1);
  return runNumbered(timetable, countBefore(timetable, earliest));
}

/** The last run at or before this time. */
export function runUntil(timetable: Timetable, until: Date): Date | undefined {
  const end = Math.min(until.getTime(), endOf(timetable));
  const count = countBefore(timetable, end + 1);
  const run = count === 0 ? undefined : runNumbered(timetable, count - 1);
  return run && timetable.runsAfter && run <= timetable.runsAfter ? undefined : run;
}

export const runAfter = (timetable: Timetable, run: Date): Date | undefined =>
  runFrom(timetable, new Date(run.getTime() + 1));

function endOf({ finalRunAt, createdAt }: Timetable): number {
  return finalRunAt ? Math.max(finalRunAt.getTime(), createdAt.getTime()) : Infinity;
}

function runNumbered(timetable: Timetable, n: number): Date | undefined {
  const time = timeOf(timetable, n);
  return time <= endOf(timetable) ? new Date(time) : undefined;
}

function timeOf({ firstRunAt, createdAt, frequency: { months, days, seconds } }: Timetable, n: number): number {
  const byCalendar =
    months + days === 0
      ? firstRunAt.getTime()
      : inNewZealand(firstRunAt).add({ months: months * n, days: days * n }).epochMilliseconds;
  return Math.max(byCalendar + seconds * n * 1000, createdAt.getTime());
}

function countBefore(timetable: Timetable, time: number): number {
  let n = Math.max(0, Math.ceil((time - timetable.firstRunAt.getTime()) / 1000 / roughSeconds(timetable.frequency)));
  while (n > 0 && timeOf(timetable, n - 1) >= time) n -= 1;
  while (timeOf(timetable, n) < time) n += 1;
  return n;
}
