import { isDeepStrictEqual } from "node:util";
import { toJson } from "@/lib/platform/database";
import { Problem } from "@/lib/platform/problem";
import { assignContacts, type ContactChoice, handleFor, takesRole } from "@/lib/portfolio/handles/assign-contacts";
import { fitContact, sourceOf, wholeContactOf } from "@/lib/portfolio/handles/fit-contact";
import { isSameHolder, keepOrganisation } from "@/lib/registry/contacts/holder";
import { type Contact, type ContactRole, contactRoles, type DomainContact } from "@/lib/registry/model";
import type { Draft } from "@/lib/registry/operations/journal";
import type { ContactAssignments, ContactOrigin } from "@/lib/registry/writes";
import type { ZonePolicy } from "@/lib/registry/zone-policy";
import type { CachedDomain } from "./get-domain";

function detailsOf({ name, organisation, email, phone, fax, address, privacy }: DomainContact): Contact {
  return { name, organisation, email, phone, fax, address, privacy };
}

/** The contact that typed details are an edit of, if they are not somebody else's altogether. */
function originOf(domain: string, role: ContactRole, held: DomainContact, wanted: Contact): ContactOrigin | undefined {
  if (held.name !== wanted.name && held.email !== wanted.email) return undefined;
  return held.handleId ? { handleId: held.handleId } : { domain, role };
}

interface ContactChanges {
  contacts: ContactAssignments;
  after: string[];
  /** The roles whose new handle takes any organisation that the registry has for the old one. */
  carried: ContactRole[];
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
): Promise<ContactChanges> {
  const contacts: ContactAssignments = {};
  const after = new Set<string>();
  const carried: ContactRole[] = [];
  if (privacy === undefined && !contactRoles.some((role) => choices[role])) return { contacts, after: [], carried };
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
    const chosen =
      choice?.use === "details"
        ? keepOrganisation(choice.contact, held)
        : choice && customer && wholeContactOf(customer, `contacts.${role}.use`);
    const details = chosen ?? (held && detailsOf(held));
    if (!details) continue;
    // A change of details must never publish someone who had asked for privacy.
    const kept = (held ?? domain.contacts.registrant)?.privacy ?? false;
    const wanted = fitContact({ ...details, privacy: privacy ?? kept }, policy, sourceOf(role, choice?.use));
    if (held && isDeepStrictEqual(toJson(wanted), toJson(detailsOf(held)))) continue;

    if (policy.can.inlineContacts && held && !held.handleId && choice?.use !== "customer") {
      contacts[role] = { inline: wanted };
    } else {
      const isEdit = held && choice?.use !== "customer" && !policy.contacts.allShown;
      const basedOn = isEdit ? originOf(domain.name, role, held, wanted) : undefined;
      const carries = basedOn && !wanted.organisation && isSameHolder(held, wanted);
      if (carries) carried.push(role);
      const contact = basedOn && !carries ? { ...wanted, organisation: wanted.organisation ?? "" } : wanted;
      const { handleId, operationId } = await handleFor(draft, { connectionId, customer }, contact, basedOn);
      contacts[role] = { handleId };
      if (operationId) after.add(operationId);
    }
  }
  return { contacts, after: [...after], carried };
}
