import { priceCharge, saveCharges } from "@/sandbox/engine/billing/charges";
import type { Domain } from "@/sandbox/engine/model";
import { later } from "@/sandbox/engine/policies/rules";
import { Refusal } from "@/sandbox/engine/refusal";
import type { Transaction } from "@/sandbox/engine/transaction";
import { checkTerm } from "./change-details";
import { zoneOf } from "./names";

export async function renewDomain(tx: Transaction, before: Domain, termMonths: number | undefined): Promise<Domain> {
  const zone = zoneOf(tx, before.name);

  if (termMonths === undefined) throw new Refusal("renewal-without-term");
  if (termMonths === 0) throw new Refusal("renewal-of-nothing");
  const months = checkTerm(zone, termMonths, 1);
  const expiresAt = extendedExpiry(tx, before, months);
  if (expiresAt <= tx.now) throw new Refusal("renewal-too-short", { value: before.name });

  const domain = { ...before, expiresAt, termMonths: zone.defaultTermMonths };
  const graceDays = zone.renewalGraceDays;
  await saveCharges(tx, [priceCharge(tx, domain, { kind: "renew", from: before.expiresAt, months, graceDays })]);
  return domain;
}

/** Refuses to go further ahead than the zone's longest term. */
export function extendedExpiry(tx: Transaction, domain: Domain, months: number): Date {
  const zone = zoneOf(tx, domain.name);
  const expiresAt = later(zone, domain.expiresAt, { months });
  if (expiresAt > later(zone, tx.now, { months: zone.maxTermMonths })) {
    throw new Refusal("renewal-too-far", { value: zone.maxTermMonths });
  }
  return expiresAt;
}
