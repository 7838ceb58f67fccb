import { RE2JS } from "re2js";
import { Temporal } from "temporal-polyfill";
import { zoneOf } from "@/sandbox/engine/domains/names";
import { Refusal } from "@/sandbox/engine/refusal";
import type { Transaction } from "@/sandbox/engine/transaction";
import type { Zone } from "@/sandbox/engine/zones";
import type { ObjectRules, Terms } from "./object-rules";

export function rulesOf(tx: Transaction, name: string): ObjectRules {
  const { objects } = zoneOf(tx, name);
  if (!objects) throw new Refusal("unknown-zone", { value: name });
  return objects;
}

/** By the zone's own calendar. */
export function later(zone: Zone, instant: Date, by: { months?: number; days?: number }): Date {
  const local = Temporal.Instant.fromEpochMilliseconds(instant.getTime()).toZonedDateTimeISO(zone.timeZone);
  return new Date(local.add(by).epochMilliseconds);
}

const MAX_PATTERN_LENGTH = 1_000;
/** A match takes at most this many steps for each character. */
const MAX_PATTERN_STEPS = 10_000;

/** In linear time, since anyone with the registry's account can write a pattern. It must be usable. */
export const matches = (pattern: string, text: string): boolean => RE2JS.compile(pattern).matcher(text).find();

export function isUsablePattern(pattern: string): boolean {
  try {
    return pattern.length <= MAX_PATTERN_LENGTH && RE2JS.compile(pattern).programSize() <= MAX_PATTERN_STEPS;
  } catch {
    return false;
  }
}

export function chooseTerm({ min, max, step, byDefault }: Terms, months: number | undefined): number {
  if (months === undefined) return byDefault;
  if (months < min || months > max || months % step !== 0) throw new Refusal("term-not-offered", { value: months });
  return months;
}

export function isPremium(zone: Zone, name: string): boolean {
  const premium = zone.objects?.premium;
  return premium !== undefined && matches(premium.pattern, name.split(".")[0] ?? "");
}

export function priceOf(zone: Zone, name: string, months: number): number {
  const rate = isPremium(zone, name) ? zone.objects?.premium : zone.objects;
  return rate ? Math.round((months * rate.yearlyCents) / 12) : months * zone.monthlyCents;
}

/** `agreedCents` is the most that the registrar said it would pay. */
export function requireAgreedPrice(zone: Zone, name: string, months: number, agreedCents: number | undefined): void {
  const cents = priceOf(zone, name, months);
  const value = (cents / 100).toFixed(2);
  if (agreedCents !== undefined && agreedCents < cents) throw new Refusal("fee-too-low", { value });
  if (agreedCents === undefined && cents > 0 && isPremium(zone, name)) throw new Refusal("fee-not-agreed", { value });
}
