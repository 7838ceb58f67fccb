import { Temporal } from "temporal-polyfill";
import { readDate } from "@/lib/platform/files/read-date";
import type { Fault } from "./read-amount";

export interface Moment {
  at: Date;
  /** False when only the day is given. `at` is then its start. */
  timed: boolean;
}

export type DateOrder = "dayFirst" | "monthFirst";

interface Calendar {
  order: DateOrder;
  /** The zone of a bare date, and that of a time which names none. */
  dayZone: string;
  timeZone: string;
}

const TIME = /(?:,? |t)(\d{1,2}):(\d\d)(?::(\d\d)(?:[.,]\d+)?)? ?(?:([ap])\.?m\.?)? ?(.*)$/;
const FIGURES = /^(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? )?(\d{1,2})([-/. ]+)(\d{1,2})(?=[-/. ]+(\d{4}|\d\d)\b)/;
const zones: Record<string, string> = { z: "UTC", utc: "UTC", gmt: "UTC", nzst: "+12:00", nzdt: "+13:00" };

const swap = (date: string): string => date.replace(FIGURES, "$3$2$1");

const tidy = (typed: string): string => typed.slice(0, 61).normalize("NFKC").toLowerCase().replace(/\s+/g, " ");

/** The order that a date shows, or "either" if it is another date each way, as 03/04/2027 is. */
export function orderShownBy(typed: string): DateOrder | "either" | undefined {
  const [, first = "", , second = ""] = FIGURES.exec(tidy(typed)) ?? [];
  const [a, b] = [Number(first), Number(second)];
  if (a === b || Math.min(a, b) > 12 || Math.max(a, b) > 31) return undefined;
  return a > 12 ? "dayFirst" : b > 12 ? "monthFirst" : "either";
}

/** Excel's count of days, with its fraction as a time. */
function spellSerial(text: string): string {
  const [, days, fraction] = /^(\d{5})[.,](\d+)$/.exec(text) ?? [];
  if (!days) return text;
  const seconds = Math.min(Math.round(Number(`0.${fraction}`) * 86_400), 86_399);
  return `${days} ${new Date(seconds * 1_000).toISOString().slice(11, 19)}`;
}

export function readMoment(typed: string, { order, dayZone, timeZone }: Calendar): Moment | Fault {
  const text = spellSerial(tidy(typed));
  const time = TIME.exec(text);
  const written = text.slice(0, time?.index);
  const date = readDate(order === "dayFirst" ? written : swap(written));
  if (!date) {
    const other = readDate(order === "dayFirst" ? swap(written) : written);
    const way = order === "dayFirst" ? "month" : "day";
    if (other) return { fault: `has its ${way} first. If the whole file does, say so under “How it is written”.` };
    return { fault: "is not a date. Write it as 31/03/2027 or 2027-03-31." };
  }

  const [, hours = "0", minutes = "0", seconds = "0", half, named = ""] = time ?? [];
  const hour = half ? (Number(hours) % 12) + (half === "p" ? 12 : 0) : Number(hours);
  const zone = zones[named] ?? /^(?:utc|gmt)?([+-]\d\d(?::?\d\d)?)$/.exec(named)?.[1];
  if (named && !zone) return { fault: "names a time zone that is not known. Use UTC, NZST, NZDT or an offset." };
  // A spreadsheet adds midnight to a bare date.
  const timed = Boolean(zone) || hour + Number(minutes) + Number(seconds) > 0;
  try {
    const plainTime = new Temporal.PlainTime(hour, Number(minutes), Number(seconds));
    const zoned = Temporal.PlainDate.from(date).toZonedDateTime({
      timeZone: zone ?? (timed ? timeZone : dayZone),
      plainTime,
    });
    return { at: new Date(zoned.epochMilliseconds), timed };
  } catch {
    return { fault: "holds a time that does not exist." };
  }
}
