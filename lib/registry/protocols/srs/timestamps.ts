import { Temporal } from "temporal-polyfill";
import type { Timestamp } from "./schema/types";

const zone = "Pacific/Auckland";

/** An instant as the registry writes it: New Zealand time, with its offset, to the second. */
export function toTimestamp(date: Date): Timestamp {
  const local = Temporal.Instant.fromEpochMilliseconds(date.getTime()).toZonedDateTimeISO(zone);
  const padded = (part: number): string => String(part).padStart(2, "0");
  return {
    Year: String(local.year),
    Month: String(local.month),
    Day: String(local.day),
    Hour: padded(local.hour),
    Minute: padded(local.minute),
    Second: padded(local.second),
    TimeZoneOffset: local.offset,
  };
}

/** Takes any padding, an offset with or without its colon, and no offset as New Zealand time. Throws RangeError. */
export function fromTimestamp(timestamp: Timestamp): Date {
  const fault = timestampFault(timestamp);
  if (fault) throw new RangeError(fault.message);
  const wallClock = wallClockOf(timestamp);
  const offset = offsetMinutes(timestamp.TimeZoneOffset ?? "");
  if (offset !== undefined) return new Date(wallClock.getTime() - offset * 60_000);
  return new Date(
    Temporal.PlainDateTime.from(wallClock.toISOString().slice(0, -1)).toZonedDateTime(zone).epochMilliseconds,
  );
}

export function timestampFault(timestamp: Timestamp): { message: string; value: string } | undefined {
  const { Year, Month, Day, Hour, Minute, Second, TimeZoneOffset } = timestamp;
  if (TimeZoneOffset && offsetMinutes(TimeZoneOffset) === undefined) {
    const message = `TimeZoneOffset must be like +13:00, sign included, not ${JSON.stringify(TimeZoneOffset)}.`;
    return { message, value: TimeZoneOffset };
  }
  const value = `${Year}-${Month}-${Day} ${Hour}:${Minute}:${Second || "00"}`;
  const wallClock = wallClockOf(timestamp);
  const real =
    /^[1-9]\d{3}-\d\d?-\d\d? \d\d?:[0-5]?\d:[0-5]?\d$/.test(value) &&
    wallClock.getUTCMonth() + 1 === Number(Month) &&
    wallClock.getUTCDate() === Number(Day) &&
    Number(Hour) < 24;
  return real ? undefined : { message: `${value} is not a real date and time.`, value };
}

function wallClockOf({ Year, Month, Day, Hour, Minute, Second }: Timestamp): Date {
  return new Date(
    Date.UTC(Number(Year), Number(Month) - 1, Number(Day), Number(Hour), Number(Minute), Number(Second || 0)),
  );
}

// The draft's examples also show "+13", and " 13:00", where form decoding has turned the plus into a space.
function offsetMinutes(offset: string): number | undefined {
  const [, sign, hours, minutes] = /^([+ -])(0?\d|1[0-4])(?::?([0-5]\d))?$/.exec(offset) ?? [];
  return sign ? (sign === "-" ? -1 : 1) * (Number(hours) * 60 + Number(minutes ?? 0)) : undefined;
}
