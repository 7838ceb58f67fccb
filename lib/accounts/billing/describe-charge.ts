import type { Charge, ChargeKind } from "@/lib/platform/database";
import { spellDate } from "@/lib/platform/spell-date";
import { describeTerm } from "@/lib/registry/names/terms";

export const chargeKindNames: Record<ChargeKind, string> = {
  registration: "Registration",
  renewal: "Renewal",
  autoRenewal: "Automatic renewal",
  credit: "Credit",
  adjustment: "Adjustment",
};

/** For a customer to read: "Renewal of kea.nz for 1 year, 10 March 2027 to 10 March 2028". */
export function describeCharge(charge: Charge & { domain: { unicodeName: string } | null }): string {
  const { kind, reason, termMonths, periodStart, periodEnd } = charge;
  const name = charge.domain?.unicodeName;
  if (kind === "adjustment") return [name, reason].filter(Boolean).join(": ");
  const period = `${spellDate(periodStart)} to ${spellDate(periodEnd)}`;
  const what = kind === "credit" ? "Refund on" : `${chargeKindNames[kind]} of`;
  return `${what} ${name} for ${describeTerm(Math.abs(termMonths))}, ${period}`;
}
