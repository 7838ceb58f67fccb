import { z } from "zod";
import { nzDate, startOfNzDate } from "@/lib/platform/calendar";
import { readDollars } from "@/lib/platform/money";

function hundredths(read: (typed: string) => number | undefined, message: string): z.ZodType<number, string> {
  return z.string(message).max(40, message).transform(read).pipe(z.int(message));
}

/** In cents. */
export const typedDollars = hundredths(readDollars, "Enter dollars and cents, such as 39.95.").refine(
  (cents) => Math.abs(cents) <= 10_000_000,
  "The limit is $100,000.",
);

/** In hundredths of a percent. */
export const typedPercent = hundredths(
  (typed) => (/[$,]/.test(typed) ? undefined : readDollars(typed.replace(/%\s*$/, ""))),
  "Enter a percentage, such as 12.5.",
).refine((points) => points >= 0 && points <= 10_000, "A percentage runs from 0 to 100.");

export const formatPercent = (basisPoints: number): string => `${basisPoints / 100}%`;

/** A New Zealand date, as YYYY-MM-DD. */
export const typedDate = z.iso
  .date("Enter a date.")
  .refine((date) => date >= "1990" && date < "2200", "Check the year.");

export const optionalDate = z
  .string()
  .optional()
  .transform((date) => date || undefined)
  .pipe(typedDate.optional());

/** The instant at which a change dated this way starts. Undefined means now, as today's date and no date do. */
export function laterStart(date: string | undefined, now: Date): Date | undefined {
  return date && date !== nzDate(now) ? startOfNzDate(date) : undefined;
}
