import { Temporal } from "temporal-polyfill";
import { DAY_MS, nzDate } from "@/lib/platform/calendar";

const months = "january february march april may june july august september october november december".split(" ");
const SERIAL_OF_1970 = 25_569;

/** Excel's count of days as YYYY-MM-DD, if it falls between 1954 and 2173. */
export function fromSerial(serial: number): string | undefined {
  if (!(serial >= 20_000 && serial < 100_000)) return undefined;
  return new Date((Math.floor(serial) - SERIAL_OF_1970) * DAY_MS).toISOString().slice(0, 10);
}

function dateOf(year = "", month = "", day = ""): string | undefined {
  const named = month.length >= 3 ? months.findIndex((name) => name.startsWith(month)) + 1 : 0;
  const fields = {
    year: Number(year) + (year.length === 2 ? 2000 : 0),
    month: named || Number(month),
    day: Number(day),
  };
  try {
    return Temporal.PlainDate.from(fields, { overflow: "reject" }).toString();
  } catch {
    return undefined;
  }
}

/** A New Zealand date as YYYY-MM-DD, or undefined. Figures are read day first, unless the year leads. */
export function readDate(typed: string): string | undefined {
  if (typed.length > 60) return undefined;
  const text = typed.trim().toLowerCase().replace(/\s+/g, " ");
  if (/^\d{5}([.,]\d+)?$/.test(text)) return fromSerial(parseInt(text, 10));
  if (/^\d{4}-\d\d-\d\d[t ]\d\d:[\d:.]+ ?(z|utc|[+-]\d\d(:?\d\d)?)$/.test(text)) {
    try {
      const instant = Temporal.Instant.from(text.replace(/ ?utc$/, "z").replace(/ (?=[z+-])/, ""));
      return nzDate(new Date(instant.epochMilliseconds));
    } catch {
      return undefined;
    }
  }
  const date = text
    .replace(/^(mon|tue|wed|thu|fri|sat|sun)[a-z]*,? /, "")
    .replace(/(,? |t)\d{1,2}:\d\d.*$/, "")
    .replace(/(?<=\d)(st|nd|rd|th)\b/, "");
  const yearFirst = /^(\d{4})[-/. ](\d{1,2}|[a-z]+)[-/. ](\d{1,2})$/.exec(date) ?? /^(\d{4})(\d\d)(\d\d)$/.exec(date);
  if (yearFirst) return dateOf(yearFirst[1], yearFirst[2], yearFirst[3]);
  const dayFirst = /^(\d{1,2})[-/. ]+(\d{1,2}|[a-z]+)[-/., ]+(\d{4}|\d\d)$/.exec(date);
  if (dayFirst) return dateOf(dayFirst[3], dayFirst[2], dayFirst[1]);
  const monthNamed = /^([a-z]+)\.? (\d{1,2}),? (\d{4})$/.exec(date);
  return monthNamed ? dateOf(monthNamed[3], monthNamed[1], monthNamed[2]) : undefined;
}
