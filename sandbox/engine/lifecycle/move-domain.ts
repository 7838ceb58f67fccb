import { randomUUID } from "node:crypto";
import { createAutomaticContact } from "@/sandbox/engine/contacts/contact-objects";
import { parseName, requireMayHold, zoneOf } from "@/sandbox/engine/domains/names";
import { extendedExpiry } from "@/sandbox/engine/domains/renew-domain";
import { nextVersion, saveDomains } from "@/sandbox/engine/domains/store";
import { isValidCode, withNewCode } from "@/sandbox/engine/domains/transfer-codes";
import { postNotice } from "@/sandbox/engine/messages/notices";
import type { Actor, Domain, Transfer } from "@/sandbox/engine/model";
import { requireNoStatus } from "@/sandbox/engine/objects/lists";
import { requireObject } from "@/sandbox/engine/objects/store";
import { objectRoles } from "@/sandbox/engine/policies/object-rules";
import { chooseTerm, later, requireAgreedPrice, rulesOf } from "@/sandbox/engine/policies/rules";
import { Refusal } from "@/sandbox/engine/refusal";
import type { Scope } from "@/sandbox/engine/scope";
import { query } from "@/sandbox/engine/transaction";
import { isMoving, requireAtRest, requireNoBan, requireRegistered } from "./standing";
import { chargeTerm } from "./term-charges";

export type Moved = Domain & { transfer: Transfer };
export type TransferAnswer = "approve" | "reject" | "cancel";

interface TransferRequest {
  name: string;
  code?: string;
  months?: number;
  agreedCents?: number;
}

const stateAfter = { approve: "approved", reject: "rejected", cancel: "cancelled" } as const;

export async function requestTransfer(tx: Scope, actor: Actor, input: TransferRequest): Promise<Moved> {
  const before = await requireRegistered(tx, input.name);
  const { name } = before;
  const zone = zoneOf(tx, name);
  const rules = rulesOf(tx, name);
  if (before.registrarId === actor.registrar.id) throw new Refusal("already-the-sponsor", { value: name });
  if (!input.code) throw new Refusal("missing-field", { field: "code" });
  if (!isValidCode(tx, before, input.code)) throw new Refusal("wrong-code", { value: name });
  if (isMoving(before)) throw new Refusal("transfer-pending", { value: name });
  requireAtRest(before);
  requireNoBan(before, "serverTransferProhibited");
  requireNoStatus(before, "clientTransferProhibited");
  requireMayHold(actor.registrar, parseName(tx, name));
  if (tx.now < later(zone, before.registeredAt, { days: rules.transferLockDays })) {
    throw new Refusal("transfer-in-grace", { value: name });
  }
  const months = chooseTerm(rules.terms.transfer, input.months);
  requireAgreedPrice(zone, name, months, input.agreedCents);

  const transfer: Transfer = {
    state: "pending",
    gainerId: actor.registrar.id,
    loserId: before.registrarId,
    requestedAt: tx.now.toISOString(),
    actedAt: later(zone, tx.now, { days: rules.transferWaitDays }).toISOString(),
    months,
    expiresAt: months > 0 ? extendedExpiry(tx, before, months).toISOString() : undefined,
  };
  const domain = { ...nextVersion(tx, before, actor.audit), transfer };
  if (rules.transferWaitDays === 0) return endTransfer(tx, domain, "approved-by-registry");
  await saveDomains(tx, [{ domain }]);
  await tell(tx, domain, `Transfer of domain ${name} has been requested.`);
  return domain;
}

/** The losing registrar may approve or reject, and the gaining one may cancel. */
export async function answerTransfer(tx: Scope, actor: Actor, name: string, answer: TransferAnswer): Promise<Moved> {
  const domain = await requireRegistered(tx, name);
  const { transfer } = domain;
  if (!transfer || !isMoving(domain)) throw new Refusal("no-transfer-pending", { value: domain.name });
  if (actor.registrar.id !== (answer === "cancel" ? transfer.gainerId : transfer.loserId)) {
    throw new Refusal("not-that-party", { value: domain.name });
  }
  return endTransfer(tx, { ...nextVersion(tx, domain, actor.audit), transfer }, stateAfter[answer]);
}

/** The latest transfer, for its two parties and where the zone allows for anyone with the domain's code. */
export async function queryTransfer(tx: Scope, { registrar }: Actor, name: string, code?: string): Promise<Moved> {
  const domain = await requireRegistered(tx, name);
  const { transfer } = domain;
  if (![domain.registrarId, transfer?.gainerId, transfer?.loserId].includes(registrar.id)) {
    if (!code || !rulesOf(tx, domain.name).codeOpensInfo)
      throw new Refusal(transfer ? "not-that-party" : "no-transfer-pending", { value: domain.name });
    if (!isValidCode(tx, domain, code)) throw new Refusal("wrong-code", { value: domain.name });
  }
  if (!transfer) throw new Refusal("no-transfer-pending", { value: domain.name });
  return { ...domain, transfer };
}

export async function endTransfer(
  tx: Scope,
  before: Moved,
  state: Exclude<Transfer["state"], "pending">,
): Promise<Moved> {
  const approved = state === "approved" || state === "approved-by-registry";
  const after = approved ? await handOver(tx, before) : before;
  const expiresAt = approved ? after.expiresAt.toISOString() : undefined;
  const domain = { ...after, transfer: { ...before.transfer, state, actedAt: tx.now.toISOString(), expiresAt } };
  await saveDomains(tx, [{ domain }]);

  if (!approved) await tell(tx, domain, `Transfer of domain ${domain.name} has been ${state.replaceAll("-", " ")}.`);
  else
    await tell(
      tx,
      domain,
      `Domain ${domain.name} has been transferred to another Registrar.`,
      `Transfer of domain ${domain.name} has been approved.`,
    );
  return domain;
}

/** The gaining registrar gets the domain's hosts, copies of its contacts, and a code that nobody knows. */
async function handOver(tx: Scope, before: Moved): Promise<Domain> {
  const { gainerId, months } = before.transfer;
  const { domain } = withNewCode(tx, {
    ...before,
    registrarId: gainerId,
    tenure: randomUUID(),
    transferredAt: tx.now,
    expiresAt: later(zoneOf(tx, before.name), before.expiresAt, { months }),
  });
  const copies = new Map<string, string>();
  for (const role of objectRoles) {
    const id = before[role]?.handleId;
    if (!id) continue;
    if (!copies.has(id)) {
      const { details } = await requireObject(tx, "contact", id);
      copies.set(id, (await createAutomaticContact(tx, gainerId, details)).name);
    }
    domain[role] = { handleId: copies.get(id) };
  }
  await query(tx, "UPDATE objects SET registrar_id = $2 WHERE parent = $1", [domain.name, gainerId]);
  if (months > 0) await chargeTerm(tx, domain, "transfer", before.expiresAt, months);
  return domain;
}

/** Where a message is only a sentence, the gaining registrar gets none: it has its reply. */
async function tell(tx: Scope, { name, transfer }: Moved, toLoser: string, toGainer = toLoser): Promise<void> {
  const about = rulesOf(tx, name).detailsTransfers ? { name, transfer } : undefined;
  await postNotice(tx, transfer.loserId, toLoser, about);
  if (about) await postNotice(tx, transfer.gainerId, toGainer, about);
}
