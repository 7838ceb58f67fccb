// When Rehita acts on a domain, in a zone whose registry does not carry out the customer's choice.
import { DAY_MS } from "@/lib/platform/calendar";
import type { Transaction } from "@/lib/platform/database";
import type { ZonePolicy } from "@/lib/registry/zone-policy";
import { type ServedZone, servedZones } from "@/lib/registry/zones/served-zones";

export const HOUR_MS = 3_600_000;

export async function zonesToTend(db: Transaction): Promise<ServedZone[]> {
  return (await servedZones(db)).filter(({ policy }) => policy.atExpiry !== "followsTerm");
}

/** How long before its expiry a domain is renewed. One that would lapse leaves time for a person to step in. */
export function renewalLeadMs({ atExpiry }: ZonePolicy): number {
  return (atExpiry === "lapses" ? 7 : 2) * DAY_MS;
}

/** The customer keeps the domain until its expiry, unless the registry would give too little time to undo its renewal. */
export function cancellationLeadMs({ graceDays }: ZonePolicy): number {
  return graceDays.autoRenewal < 2 ? DAY_MS : 0;
}

/** The chosen term, or the nearest that the zone allows. */
export function allowedTerm(months: number, { terms }: ZonePolicy): number {
  const inSteps = Math.floor(months / terms.stepMonths) * terms.stepMonths;
  return Math.min(Math.max(inSteps, terms.minMonths), terms.maxMonths);
}

/** For LIKE: the names in a zone. */
export const namesIn = ({ zone }: ZonePolicy): string => `%.${zone}`;
