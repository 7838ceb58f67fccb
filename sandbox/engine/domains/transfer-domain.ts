import { randomUUID } from "node:crypto";
import { createAutomaticHandle } from "@/sandbox/engine/handles/create-handle";
import { asContact } from "@/sandbox/engine/handles/store";
import { postMessages } from "@/sandbox/engine/messages/store";
import { type Actor, type Contact, contactRoles, type Domain } from "@/sandbox/engine/model";
import { Refusal } from "@/sandbox/engine/refusal";
import { requireRole } from "@/sandbox/engine/registrars/store";
import type { Transaction } from "@/sandbox/engine/transaction";
import { isInRegistrationGrace } from "./cancel-domain";
import { parseName, requireMayHold } from "./names";
import { isValidCode } from "./transfer-codes";

/** Costs nothing, and keeps the expiry, the contacts and the old registrar's reference for the registrant. */
export async function transferDomain(
  tx: Transaction,
  { registrar, audit }: Actor,
  domain: Domain,
  code: string | undefined,
): Promise<Domain> {
  const parsed = parseName(tx, domain.name);

  if (!code) throw new Refusal("missing-field", { field: "code" });
  if (!isValidCode(tx, domain, code)) throw new Refusal("wrong-code", { value: domain.name });
  requireMayHold(registrar, parsed);
  requireRole(registrar, "TransferDomain");
  if (isInRegistrationGrace(tx, domain)) throw new Refusal("transfer-in-grace", { value: domain.name });

  await postMessages(tx, [
    {
      recipientId: domain.registrarId,
      // The gaining registrar's audit text is its own business.
      audit: { registrarId: audit.registrarId, actionId: audit.actionId },
      body: { kind: "transferred-away", names: [domain.name], registrarName: registrar.name },
    },
  ]);
  return {
    ...domain,
    registrarId: registrar.id,
    tenure: randomUUID(),
    termMonths: parsed.zone.defaultTermMonths,
    registrant: withoutHandle(domain.registrant),
    admin: domain.admin && withoutHandle(domain.admin),
    technical: domain.technical && withoutHandle(domain.technical),
  };
}

export async function convertContactsToHandles(tx: Transaction, actor: Actor, before: Domain): Promise<Domain> {
  const domain = { ...before };
  for (const role of contactRoles) {
    const contact = before[role];
    if (contact && !contact.handleId) domain[role] = asContact(await createAutomaticHandle(tx, actor, contact));
  }
  return domain;
}

/** Handles stay with the registrar that made them. */
const withoutHandle = (contact: Contact): Contact => ({ ...contact, handleId: undefined });
