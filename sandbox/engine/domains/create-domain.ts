import { randomUUID } from "node:crypto";
import { priceCharge, saveCharges } from "@/sandbox/engine/billing/charges";
import type { Actor, ContactChange, Domain, DomainOutcome } from "@/sandbox/engine/model";
import { later } from "@/sandbox/engine/policies/rules";
import { Refusal } from "@/sandbox/engine/refusal";
import { requireRole } from "@/sandbox/engine/registrars/store";
import type { Transaction } from "@/sandbox/engine/transaction";
import { changeDetails, checkTerm, type DetailsChange } from "./change-details";
import { parseName, requireMayHold, zoneOf } from "./names";
import { loadDomain, saveDomains } from "./store";
import { withNewCode } from "./transfer-codes";

interface NewDomain extends DetailsChange {
  name: string;
  termMonths: number;
  registrant: ContactChange;
}

export async function createDomain(tx: Transaction, actor: Actor, input: NewDomain): Promise<DomainOutcome> {
  const parsed = parseName(tx, input.name);
  const { name, zone } = parsed;

  requireMayHold(actor.registrar, parsed);
  requireRole(actor.registrar, "CreateDomain");
  if (parsed.prohibited) throw new Refusal("name-prohibited", { value: name });
  if (await loadDomain(tx, name)) throw new Refusal("name-taken", { value: name });
  const months = checkTerm(zone, input.termMonths, 1);
  const outcome = withNewCode(tx, await changeDetails(tx, blankDomain(tx, actor, name, months), input));

  const graceDays = zone.registrationGraceDays;
  await saveCharges(tx, [priceCharge(tx, outcome.domain, { kind: "create", from: tx.now, months, graceDays })]);
  await saveDomains(tx, [outcome]);
  return outcome;
}

/** A new registration, before it is given its details and its code. */
export function blankDomain(
  tx: Transaction,
  actor: Actor,
  name: string,
  months: number,
): Omit<Domain, "codeHash" | "codeExpiresAt"> {
  const zone = zoneOf(tx, name);
  return {
    name,
    registrarId: actor.registrar.id,
    tenure: randomUUID(),
    registrantRef: null,
    termMonths: zone.defaultTermMonths,
    delegate: true,
    registrant: {},
    admin: null,
    technical: null,
    nameServers: [],
    dsRecords: [],
    registeredAt: tx.now,
    expiresAt: later(zone, tx.now, { months }),
    cancelledAt: null,
    lockedAt: null,
    origin: null,
    billing: null,
    statuses: [],
    serverStatuses: {},
    privacy: false,
    transfer: null,
    transferredAt: null,
    reportDueAt: null,
    audit: actor.audit,
    validFrom: tx.now,
    validTo: null,
  };
}
