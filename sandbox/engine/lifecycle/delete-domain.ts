import { isInRegistrationGrace } from "@/sandbox/engine/domains/cancel-domain";
import { zoneOf } from "@/sandbox/engine/domains/names";
import { nextVersion, saveDomains } from "@/sandbox/engine/domains/store";
import { loadHostsUnder, noteUnlinked, relinkDomains, tellOfDelegation } from "@/sandbox/engine/hosts/links";
import type { Actor, Domain } from "@/sandbox/engine/model";
import { requireNoStatus } from "@/sandbox/engine/objects/lists";
import { removeObject } from "@/sandbox/engine/objects/store";
import { later, requireAgreedPrice, rulesOf } from "@/sandbox/engine/policies/rules";
import { Refusal } from "@/sandbox/engine/refusal";
import type { Scope } from "@/sandbox/engine/scope";
import { endsOf } from "./due-dates";
import { catchUp, monthsBehind } from "./extend-domain";
import { requireAtRest, requireNoBan, requireOwnDomain } from "./standing";
import { refundCharges } from "./term-charges";

/** Refunds whatever is still in its grace period. A registration that is, frees the name at once. */
export async function deleteDomain(tx: Scope, actor: Actor, name: string): Promise<{ released: boolean }> {
  const before = await requireOwnDomain(tx, actor, name);
  requireAtRest(before);
  requireNoBan(before, "serverDeleteProhibited");
  requireNoStatus(before, "clientDeleteProhibited");
  const released = !before.transferredAt && isInRegistrationGrace(tx, before);
  await enterRedemption(tx, { ...nextVersion(tx, before, actor.audit), expiresAt: await refundCharges(tx, before) });
  if (released) await purgeDomain(tx, before);
  return { released };
}

export async function enterRedemption(tx: Scope, domain: Domain): Promise<void> {
  await saveDomains(tx, [{ domain: { ...domain, cancelledAt: tx.now } }]);
  await tellOfDelegation(tx, domain.name, "lost");
}

/** Its hosts go with it, out of every domain that used them. */
export async function purgeDomain(tx: Scope, domain: Domain): Promise<void> {
  await saveDomains(tx, [{ domain, released: true }]);
  await noteUnlinked(
    tx,
    domain.nameServers.map(({ host }) => host),
  );
  for (const host of await loadHostsUnder(tx, domain.name)) {
    await relinkDomains(tx, host.name);
    await removeObject(tx, host);
  }
}

/** Free in itself, but a name that has passed its expiry is renewed. Where the zone wants a report, it waits for that. */
export async function restoreDomain(tx: Scope, actor: Actor, name: string, agreedCents?: number): Promise<Domain> {
  const before = await requireCancelled(tx, actor, name);
  if (awaitsReport(tx, before)) throw new Refusal("status-prohibits", { value: "pendingRestore" });
  if (tx.now >= endsOf(tx, before.name, before.cancelledAt).redemption) {
    throw new Refusal("past-redemption", { value: before.name });
  }
  const zone = zoneOf(tx, before.name);
  requireAgreedPrice(zone, before.name, monthsBehind(tx, before), agreedCents);
  const days = rulesOf(tx, before.name).restoreReportDays;
  if (!days) return completeRestore(tx, nextVersion(tx, before, actor.audit));
  const domain = { ...nextVersion(tx, before, actor.audit), reportDueAt: later(zone, tx.now, { days }) };
  await saveDomains(tx, [{ domain }]);
  return domain;
}

export async function reportRestore(tx: Scope, actor: Actor, name: string): Promise<Domain> {
  const before = await requireCancelled(tx, actor, name);
  if (!awaitsReport(tx, before)) throw new Refusal("no-restore-pending", { value: before.name });
  return completeRestore(tx, nextVersion(tx, before, actor.audit));
}

/** A restore whose report never comes simply lapses. */
export const awaitsReport = (tx: Scope, { reportDueAt }: Domain): boolean =>
  reportDueAt !== null && tx.now < reportDueAt;

async function requireCancelled(tx: Scope, actor: Actor, name: string): Promise<Domain & { cancelledAt: Date }> {
  const domain = await requireOwnDomain(tx, actor, name);
  const { cancelledAt } = domain;
  if (domain.lockedAt) throw new Refusal("domain-locked", { value: domain.name });
  if (!cancelledAt) throw new Refusal("domain-not-cancelled", { value: domain.name });
  return { ...domain, cancelledAt };
}

async function completeRestore(tx: Scope, before: Domain): Promise<Domain> {
  const domain = await catchUp(tx, { ...before, cancelledAt: null, reportDueAt: null }, "restore");
  await saveDomains(tx, [{ domain }]);
  await tellOfDelegation(tx, domain.name, "recovered");
  return domain;
}
