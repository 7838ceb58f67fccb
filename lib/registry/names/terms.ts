import { z } from "zod";
import { Problem } from "@/lib/platform/problem";
import { spellCount } from "@/lib/platform/spell-count";
import type { ZonePolicy } from "@/lib/registry/zone-policy";

export const termMonths = z.coerce.number("Choose a term.").int("A term is a whole number of months.");

/** Such as "1 year" or "18 months". */
export function describeTerm(months: number): string {
  const [count, unit] = months > 0 && months % 12 === 0 ? [months / 12, "year"] : [months, "month"];
  return spellCount(count, unit);
}

export function requireTerm(months: number, { terms }: ZonePolicy, field = "termMonths"): void {
  if (months < terms.minMonths || months > terms.maxMonths) {
    throw new Problem(`A term runs from ${describeTerm(terms.minMonths)} to ${describeTerm(terms.maxMonths)}.`, {
      field,
    });
  }
  if (months % terms.stepMonths !== 0) {
    throw new Problem(`A term goes in steps of ${describeTerm(terms.stepMonths)}.`, { field });
  }
}

/** What a term for the next automatic renewal means. */
export function describeAtExpiry(months: number): string {
  return months === 0 ? "Cancel" : `Renew for ${describeTerm(months)}`;
}
