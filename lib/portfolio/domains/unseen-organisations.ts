// An edit can start from a copy that lacks the registry's organisation, as all did before Rehita read them.
import { type ContactRole, contactRoles, type DomainContacts, type Fault } from "@/lib/registry/model";
import { type DomainWords, editableFields } from "./describe-domain";

/** The roles whose contact is the person who was seen, with an organisation that was not. */
export function unseenOrganisations(contacts: DomainContacts, seen: Partial<DomainWords>): ContactRole[] {
  return contactRoles.filter((role) => {
    const [contact, words] = [contacts[role], seen[role]];
    return contact?.organisation && words?.startsWith(contact.name) && !words.includes(contact.organisation);
  });
}

export function withoutOrganisations(contacts: DomainContacts, roles: ContactRole[]): DomainContacts {
  const bare = roles.map((role) => [role, { ...contacts[role], organisation: undefined }] as const);
  return { ...contacts, ...Object.fromEntries(bare) };
}

export function organisationUnseen(contacts: DomainContacts, role: ContactRole): Fault {
  const whose = editableFields[role].toLowerCase();
  return {
    id: "CHANGED_MEANWHILE",
    message: `The registry holds the organisation ${contacts[role]?.organisation} for the ${whose}, which Rehita did not show when this was asked for.`,
    advice: "Your edit was not sent. Send it again if it should replace that.",
  };
}
