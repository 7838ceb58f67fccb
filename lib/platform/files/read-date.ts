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

/** Hours ahead of UTC. One that has several meanings, such as CST, is not here, and its date is taken as written. */
const offsets = new Map(
  Object.entries({
    ...{ z: 0, utc: 0, gmt: 0, nzst: 12, nzdt: 13, aest: 10, aedt: 11, cet: 1, cest: 2 },
    ...{ edt: -4, mst: -7, mdt: -6, pst: -8, pdt: -7 },
  }),
);

const TIME = /(?:,? (?:at )?|t)(\d{1,2}):(\d\d)(?::\d\d(?:[.,]\d+)?)?(?: ?([ap])\.?m\b\.?)?/;
const ZONE =
  /(?: \(?|(?<=:\d\d|\.\d{3,9}|-\d\d(?=z)))((?:utc|gmt)? ?[+-]\d\d?(?::?\d\d)?|z|utc|[a-z]{1,3}t|[a-z]+\/[a-z_]+)\)?$/;

/** The day in New Zealand of a time that is `zone`'s, or the day as written if the zone is not known. */
function dayHere(date: string, [, hours, minutes, half]: RegExpExecArray, zone = ""): string | undefined {
  const hour = half ? (Number(hours) % 12) + (half === "p" ? 12 : 0) : Number(hours);
  if (hour > 24 || Number(minutes) > 59) return undefined;
  const [, sign, ahead, part = 0] = /([+-])(\d\d?):?(\d\d)?$/.exec(zone) ?? [];
  const offset = sign ? Number(`${sign}1`) * (Number(ahead) + Number(part) / 60) : offsets.get(zone);
  if (offset === undefined) return date;
  return nzDate(new Date(Date.parse(date) + ((hour - offset) * 60 + Number(minutes)) * 60_000));
}

/** A New Zealand date as YYYY-MM-DD, or undefined. Figures are read day first, unless the year leads. */
export function readDate(typed: string): string | undefined {
  if (typed.length > 80) return undefined;
  const text = typed
    .trim()
    .toLowerCase()
    .replace(/\s+/g, " ")
    .replace(/ \([a-z ]+ time\)$/, "")
    // Unix puts the year last, after the time and its zone.
    .replace(/( \d\d:\d\d:\d\d(?: [a-z]+)?)( \d{4})$/, "$2$1");
  if (/^\d{5}([.,]\d+)?$/.test(text)) return fromSerial(parseInt(text, 10));
  const zone = ZONE.exec(text);
  const local = text.slice(0, zone?.index);
  const time = TIME.exec(local);
  const date = readDay(local.slice(0, time?.index));
  return date && time ? dayHere(date, time, zone?.[1]) : date;
}

function readDay(text: string): string | undefined {
  const date = text.replace(/^(mon|tue|wed|thu|fri|sat|sun)[a-z]*,? /, "").replace(/(?<=\d)(st|nd|rd|th)\b/, "");
  const yearFirst = /^(\d{4})[-/. ](\d{1,2}|[a-z]+)[-/. ](\d{1,2})$/.exec(date) ?? /^(\d{4})(\d\d)(\d\d)$/.exec(date);
  if (yearFirst) return dateOf(yearFirst[1], yearFirst[2], yearFirst[3]);
  const dayFirst = /^(\d{1,2})[-/. ]+(\d{1,2}|[a-z]+)[-/., ]+(\d{4}|\d\d)$/.exec(date);
  if (dayFirst) return dateOf(dayFirst[3], dayFirst[2], dayFirst[1]);
  const monthNamed = /^([a-z]+)[-/. ]+(\d{1,2})[-/, ]+(\d{4})$/.exec(date);
  return monthNamed ? dateOf(monthNamed[3], monthNamed[1], monthNamed[2]) : undefined;
}
