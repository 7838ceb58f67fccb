import { postMessages } from "@/sandbox/engine/messages/store";
import type { Actor, Domain, DomainOutcome } from "@/sandbox/engine/model";
import { Conditions, hasWildcard } from "@/sandbox/engine/queries/conditions";
import { Refusal } from "@/sandbox/engine/refusal";
import { isRegistry, registrarOf, requireRole } from "@/sandbox/engine/registrars/store";
import { inScope } from "@/sandbox/engine/scope";
import type { Transaction } from "@/sandbox/engine/transaction";
import { cancelDomain, uncancelDomain } from "./cancel-domain";
import { changeDetails, checkTerm, detailFields, type DetailsChange } from "./change-details";
import { lockDomain, unlockDomain } from "./lock-domain";
import { storedName, zoneOf } from "./names";
import { renewDomain } from "./renew-domain";
import { loadDomains, nextVersion, saveDomains } from "./store";
import { withNewCode } from "./transfer-codes";
import { convertContactsToHandles, transferDomain } from "./transfer-domain";

export interface DomainChange extends DetailsChange {
  /** Names, or patterns with wildcards. */
  names: readonly string[];
  /** Needed to change another registrar's domain, which transfers it. */
  code?: string;
  newCode?: boolean;
  termMonths?: number;
  renew?: boolean;
  /** Off makes the stored term 0, and on gives a term of 0 the default again. */
  autoRenew?: boolean;
  cancel?: boolean;
  lock?: boolean;
  release?: boolean;
  contactsToHandles?: boolean;
}

/** Changes every domain that matches, or none. Matching nothing is not a refusal. */
export async function updateDomains(tx: Transaction, actor: Actor, change: DomainChange): Promise<DomainOutcome[]> {
  const byRegistry = isRegistry(registrarOf(tx, actor.audit.registrarId));
  if (change.lock !== undefined && !byRegistry) throw new Refusal("lock-not-allowed");
  if (change.cancel && change.renew) throw new Refusal("cancel-and-renew");
  if (change.code && (change.names.length > 1 || change.names.some(hasWildcard))) {
    throw new Refusal("transfer-of-several");
  }

  const outcomes: DomainOutcome[] = [];
  for (const before of await loadMatches(tx, actor, change.names)) {
    if (before.lockedAt && !byRegistry) throw new Refusal("domain-locked", { value: before.name });
    outcomes.push({ ...(await updateDomain(tx, actor, before, change)), before });
  }
  await saveDomains(tx, outcomes);
  await tellOtherManagers(tx, actor, outcomes);
  return outcomes;
}

/** A wildcard reaches only the registrar's own domains, and a whole name anyone's. */
function loadMatches(tx: Transaction, { registrar }: Actor, given: readonly string[]): Promise<Domain[]> {
  const names = given.map((name) => storedName(tx, name));
  const where = new Conditions();
  where.add(where.namesLike("name", names) ?? "false", inScope(tx, where));
  if (!isRegistry(registrar)) {
    where.add(`${where.equals("registrar_id", registrar.id)} OR name = ANY (${where.bind(names)})`);
  }
  return loadDomains(tx, where.sql, where.values);
}

async function updateDomain(
  tx: Transaction,
  actor: Actor,
  before: Domain,
  change: DomainChange,
): Promise<DomainOutcome> {
  const sender = registrarOf(tx, actor.audit.registrarId);
  const isTransfer = before.registrarId !== actor.registrar.id && !isRegistry(actor.registrar);
  const changesDetails =
    change.renew || change.termMonths !== undefined || detailFields.some((field) => change[field] !== undefined);
  let domain = nextVersion(tx, before, actor.audit);

  if (isTransfer) {
    domain = await transferDomain(tx, actor, domain, change.code);
    if (before.cancelledAt && (changesDetails || change.cancel !== undefined)) {
      throw new Refusal("cancelled-transfer-with-changes", { value: before.name });
    }
  } else {
    requireRole(sender, "UpdateDomain");
    if (change.contactsToHandles) throw new Refusal("handles-outside-transfer");
  }
  if (change.lock !== undefined) domain = change.lock ? lockDomain(tx, domain) : await unlockDomain(tx, domain);
  if (change.cancel === false && domain.cancelledAt) {
    requireRole(sender, "UncancelDomain");
    domain = uncancelDomain(tx, domain);
  }
  if (domain.cancelledAt && changesDetails) throw new Refusal("domain-cancelled", { value: domain.name });

  domain = await changeDetails(tx, domain, change);
  if (change.contactsToHandles) domain = await convertContactsToHandles(tx, actor, domain);
  if (change.renew) domain = await renewDomain(tx, domain, change.termMonths);
  else if (change.termMonths !== undefined)
    domain.termMonths = checkTerm(zoneOf(tx, domain.name), change.termMonths, 0);
  if (change.autoRenew !== undefined) {
    domain.termMonths = change.autoRenew ? domain.termMonths || zoneOf(tx, domain.name).defaultTermMonths : 0;
  }

  if (change.cancel && !domain.cancelledAt) {
    requireRole(sender, "CancelDomain");
    const cancelled = await cancelDomain(tx, domain);
    if (cancelled.released) return cancelled;
    domain = cancelled.domain;
  }
  if (change.release) {
    requireRole(sender, "ReleaseDomain");
    if (!domain.cancelledAt) throw new Refusal("domain-not-cancelled", { value: domain.name });
    return { domain, released: true };
  }
  const needsCode = change.newCode || isTransfer || domain.registrant.name !== before.registrant.name;
  return needsCode ? withNewCode(tx, domain) : { domain };
}

/** The registrar that the command is for learns of it from the reply. Any other needs a message. */
async function tellOtherManagers(tx: Transaction, actor: Actor, outcomes: DomainOutcome[]): Promise<void> {
  const managers = new Set(outcomes.map(({ domain }) => domain.registrarId));
  managers.delete(actor.registrar.id);
  await postMessages(
    tx,
    [...managers].map((recipientId) => ({
      recipientId,
      audit: actor.audit,
      body: { kind: "domains-changed", outcomes: outcomes.filter(({ domain }) => domain.registrarId === recipientId) },
    })),
  );
}
