import { Temporal } from "temporal-polyfill";
import { matchesPattern } from "@/lib/registry/match-pattern";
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

/** In linear time, since anyone with the registry's account can write a pattern. */
export const matches = (expression: string, text: string): boolean => matchesPattern({ expression }, text) ?? false;
export const isUsablePattern = (expression: string): boolean => matchesPattern({ expression }, "") !== undefined;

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
