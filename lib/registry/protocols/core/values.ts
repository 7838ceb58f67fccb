// The data types. The specification's own section on them is lost, so dates are as payload 1.0 had them.

/** In UTC, as YYYYMMDD HH:MM:SS. */
export function writeDate(date: Date): string {
  return date.toISOString().slice(0, 19).replaceAll("-", "").replace("T", " ");
}

/** The time may be left out. Undefined unless it is a date that exists. */
export function readDate(text: string | undefined): Date | undefined {
  const [, year, month, day, time = "00:00:00"] =
    /^(\d{4})-?(\d\d)-?(\d\d)(?:[ T]?(\d\d:\d\d:\d\d)Z?)?$/.exec(text ?? "") ?? [];
  const iso = `${year}-${month}-${day}T${time}.000Z`;
  const date = new Date(iso);
  return date.toJSON() === iso ? date : undefined;
}

export const writeFlag = (flag: boolean): string => (flag ? "yes" : "no");

export function readFlag(text: string | undefined): boolean | undefined {
  return /^(yes|true|1)$/i.test(text ?? "") ? true : /^(no|false|0)$/i.test(text ?? "") ? false : undefined;
}

/** Billing units, from hundredths of one. */
export function writeUnits(hundredths: number): string {
  const digits = String(Math.abs(hundredths)).padStart(3, "0");
  return `${hundredths < 0 ? "-" : ""}${digits.slice(0, -2)}.${digits.slice(-2)}`;
}

/** In hundredths of a unit. Undefined unless that is exact. */
export function readUnits(text: string | undefined): number | undefined {
  const [, sign, whole, part = ""] = /^(-?)(\d{1,12})(?:\.(\d{1,2})0*)?$/.exec(text ?? "") ?? [];
  return whole === undefined ? undefined : Number(sign + whole + part.padEnd(2, "0")) + 0;
}

export const isRegistrarId = (text: string): boolean => /^CORE-[1-9]\d{0,8}$/.test(text);
