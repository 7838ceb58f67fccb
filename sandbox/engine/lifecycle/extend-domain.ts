import { zoneOf } from "@/sandbox/engine/domains/names";
import { extendedExpiry } from "@/sandbox/engine/domains/renew-domain";
import { nextVersion, saveDomains } from "@/sandbox/engine/domains/store";
import type { Actor, Domain } from "@/sandbox/engine/model";
import { requireNoStatus } from "@/sandbox/engine/objects/lists";
import { chooseTerm, later, requireAgreedPrice, rulesOf } from "@/sandbox/engine/policies/rules";
import { Refusal } from "@/sandbox/engine/refusal";
import type { Scope } from "@/sandbox/engine/scope";
import { requireAtRest, requireNoBan, requireOwnDomain } from "./standing";
import { type Cause, chargeTerm } from "./term-charges";

interface Renewal {
  name: string;
  /** The UTC date, as YYYY-MM-DD, of the expiry that it extends. A renewal sent twice fails on this. */
  currentExpiry: string;
  months?: number;
  agreedCents?: number;
}

export async function extendDomain(
  tx: Scope,
  actor: Actor,
  input: Renewal,
): Promise<{ domain: Domain; months: number }> {
  const before = await requireOwnDomain(tx, actor, input.name);
  const { name, expiresAt } = before;
  requireAtRest(before);
  requireNoBan(before, "serverRenewProhibited");
  requireNoStatus(before, "clientRenewProhibited");
  const expiry = expiresAt.toISOString().slice(0, 10);
  if (input.currentExpiry !== expiry) throw new Refusal("expiry-mismatch", { value: expiry });
  const months = chooseTerm(rulesOf(tx, name).terms.renew, input.months);
  requireAgreedPrice(zoneOf(tx, name), name, months, input.agreedCents);

  const domain = { ...nextVersion(tx, before, actor.audit), expiresAt: extendedExpiry(tx, before, months) };
  await chargeTerm(tx, domain, "renew", expiresAt, months);
  await saveDomains(tx, [{ domain }]);
  return { domain, months };
}

/** The zone's usual term, as often as it takes to put the expiry in the future. */
export function monthsBehind(tx: Scope, { name, expiresAt }: Domain): number {
  const zone = zoneOf(tx, name);
  let months = 0;
  while (later(zone, expiresAt, { months }) <= tx.now) months += zone.defaultTermMonths;
  return months;
}

/** Adds and charges for the months that the domain is behind. */
export async function catchUp(tx: Scope, before: Domain, cause: Cause): Promise<Domain> {
  const zone = zoneOf(tx, before.name);
  const months = monthsBehind(tx, before);
  const domain = { ...before, expiresAt: later(zone, before.expiresAt, { months }) };
  if (months > 0) await chargeTerm(tx, domain, cause, before.expiresAt, months);
  return domain;
}
