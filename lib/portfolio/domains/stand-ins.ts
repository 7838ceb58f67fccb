// A role that nobody was named for follows the registrant. One that somebody chose stays, whatever handle it has.
import type { Change } from "@/lib/platform/change";
import { spellList } from "@/lib/platform/spell-count";
import { type ContactRole, contactRoles, type DomainContacts } from "@/lib/registry/model";
import type { ContactAssignments, Write } from "@/lib/registry/writes";
import type { ZonePolicy } from "@/lib/registry/zone-policy";
import { describeContact, editableFields } from "./describe-domain";

/** The roles that go to a new registrant, but for those that are `assigned` in the same edit. */
export function followersOf(
  contacts: DomainContacts,
  policy: ZonePolicy,
  assigned: Partial<Record<ContactRole, unknown>> = {},
): ContactRole[] {
  const roles: ContactRole[] = policy.contacts.technicalStandIn === "registrant" ? ["admin", "technical"] : ["admin"];
  return roles.filter((role) => contacts[role]?.isDefault && !assigned[role]);
}

/** Says which roles follow, with any that only the registry demands. Empty if none does. */
export function announceFollowers(followers: ContactRole[], { contacts }: ZonePolicy): string {
  const roles = [
    ...(followers.length > 0 ? [`the ${spellList(followers)} contact${followers.length > 1 ? "s" : ""}`] : []),
    ...contacts.alsoRequired.map((role) => `the ${role} contact, if the registrant fills it`),
  ];
  return roles.length > 0 ? `The new details also go to ${roles.join(", and to ")}.` : "";
}

/** Where the registry stands nobody in by itself, the new registrant's handle must be put in each role that follows. */
export function withStandIns(
  contacts: ContactAssignments,
  followers: ContactRole[],
  policy: ZonePolicy,
): ContactAssignments {
  if (policy.contacts.technicalStandIn !== "registrant") return contacts;
  return { ...Object.fromEntries(followers.map((role) => [role, "default"] as const)), ...contacts };
}

/** Each follower's part in a change of registrant, whose words `registrant` holds. */
export function followersChanges(followers: ContactRole[], registrant: Change | undefined): Change[] {
  if (!registrant) return [];
  const [before, after] = [registrant.before, registrant.after].map(
    (words) => `${describeContact("admin", undefined)}: ${words?.split("\n")[0]}`,
  );
  return followers.map((role) => ({ field: editableFields[role], before: before ?? null, after: after ?? null }));
}

/** A registry with no defaults of its own cannot tell a role that was given the registrant's handle from a stand-in. */
export function keepChoices(read: DomainContacts, known: DomainContacts = {}): DomainContacts {
  const kept = { ...read };
  for (const role of contactRoles) {
    const [contact, was] = [read[role], known[role]];
    if (contact && was?.isDefault === false && was.handleId === contact.handleId) {
      kept[role] = { ...contact, isDefault: false };
    }
  }
  return kept;
}

/** A reply need not say which contacts are stand-ins, so that comes from what we sent, or else from what we knew. */
export function markDefaults(replied: DomainContacts, write: Write, known: DomainContacts = {}): DomainContacts {
  const sent = write.type === "createDomain" ? write.contacts : write.type === "updateDomain" && write.changes.contacts;
  const marked = keepChoices(replied, known);
  for (const role of contactRoles) {
    const [contact, assigned, was] = [replied[role], sent ? sent[role] : undefined, known[role]];
    if (!contact) continue;
    if (assigned === undefined ? was?.isDefault : assigned === "default") {
      marked[role] = { ...contact, isDefault: true };
    } else if (contact.isDefault && (assigned !== undefined || (was && was.handleId === contact.handleId))) {
      marked[role] = { ...contact, isDefault: false };
    }
  }
  return marked;
}
