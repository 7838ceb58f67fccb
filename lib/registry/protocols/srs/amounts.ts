import { dollarsPattern } from "./schema/common";

/** "-1.50" is -150. It works on the digits, so nothing is rounded: a fraction of a cent throws RangeError. */
export function dollarsToCents(dollars: string): number {
  const match = dollarsPattern.exec(dollars);
  if (!match) throw new RangeError(`${JSON.stringify(dollars)} is not an amount in dollars and whole cents.`);
  const [, sign, whole = "", fraction = ""] = match;
  const cents = Number(whole + fraction.padEnd(2, "0"));
  return sign === "-" && cents > 0 ? -cents : cents;
}

export function centsToDollars(cents: number): string {
  if (!Number.isSafeInteger(cents)) throw new RangeError(`${cents} is not a whole number of cents.`);
  const digits = String(Math.abs(cents)).padStart(3, "0");
  return `${cents < 0 ? "-" : ""}${digits.slice(0, -2)}.${digits.slice(-2)}`;
}
