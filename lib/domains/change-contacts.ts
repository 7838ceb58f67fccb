import { isDeepStrictEqual } from "node:util";
import { contactOf } from "@/lib/customers/require-customer";
import { assignContacts, type ContactChoice, handleFor, takesRole } from "@/lib/handles/assign-contacts";
import { fitContact, sourceOf } from "@/lib/handles/fit-contact";
import type { Draft } from "@/lib/operations/journal";
import { toJson } from "@/lib/platform/database";
import { Problem } from "@/lib/platform/problem";
import { type Contact, type ContactRole, contactRoles, type DomainContact } from "@/lib/registry/model";
import type { ContactAssignments } from "@/lib/registry/writes";
import type { ZonePolicy } from "@/lib/registry/zone-policy";
import type { CachedDomain } from "./get-domain";

function detailsOf({ name, email, phone, fax, address, privacy }: DomainContact): Contact {
  return { name, email, phone, fax, address, privacy };
}

/**
 * The assignments that differ from what the domain has. A handle may be shared, so it is never edited: the domain
 * moves to one with the wanted details. A contact that is held inline stays inline.
 */
export async function changeContacts(
  draft: Draft,
  domain: CachedDomain,
  policy: ZonePolicy,
  choices: Partial<Record<ContactRole, ContactChoice>>,
  privacy: boolean | undefined,
): Promise<{ contacts: ContactAssignments; after: string[] }> {
  const contacts: ContactAssignments = {};
  const after = new Set<string>();
  if (privacy === undefined && !contactRoles.some((role) => choices[role])) return { contacts, after: [] };
  const { connectionId, customerId } = domain;
  const customer = customerId ? await draft.tx.customer.findUnique({ where: { id: customerId } }) : null;

  for (const role of contactRoles) {
    const choice = choices[role];
    if (!takesRole(policy, role, choice) || (!choice && privacy === undefined)) continue;
    const held = domain.contacts[role]?.isDefault ? undefined : domain.contacts[role];
    if (choice?.use === "default" || choice?.use === "handle") {
      if (choice.use === "default" ? !held : held?.handleId === choice.handleId) continue;
      const assigned = await assignContacts(draft, { connectionId, customer, policy }, { [role]: choice }, false);
      Object.assign(contacts, assigned.contacts);
      continue;
    }
    if (choice?.use === "customer" && !customer) {
      throw new Problem("This domain has no customer.", { field: `contacts.${role}.use` });
    }
    const chosen = choice?.use === "details" ? choice.contact : choice && customer && contactOf(customer);
    const details = chosen ?? (held && detailsOf(held));
    if (!details) continue;
    // A change of details must never publish someone who had asked for privacy.
    const kept = (held ?? domain.contacts.registrant)?.privacy ?? false;
    const wanted = fitContact({ ...details, privacy: privacy ?? kept }, policy, sourceOf(role, choice?.use));
    if (held && isDeepStrictEqual(toJson(wanted), toJson(detailsOf(held)))) continue;

    if (policy.can.inlineContacts && held && !held.handleId && choice?.use !== "customer") {
      contacts[role] = { inline: wanted };
    } else {
      const { handleId, operationId } = await handleFor(draft, { connectionId, customer }, wanted);
      contacts[role] = { handleId };
      if (operationId) after.add(operationId);
    }
  }
  return { contacts, after: [...after] };
}
