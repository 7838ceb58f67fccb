import { NZ_TIME_ZONE } from "./calendar";

const date = new Intl.DateTimeFormat("en-NZ", { timeZone: NZ_TIME_ZONE, dateStyle: "long" });
const dateAndTime = new Intl.DateTimeFormat("en-NZ", { timeZone: NZ_TIME_ZONE, dateStyle: "long", timeStyle: "short" });

/** For a sentence: "15 March 2027", in New Zealand. */
export function spellDate(instant: Date): string {
  return date.format(instant);
}

export function spellDateAndTime(instant: Date): string {
  return dateAndTime.format(instant);
}
