import { contactIdsOf } from "@/lib/registry/adapters/epp/from-wire";
import { Refusal } from "@/lib/registry/adapters/faults";
import type * as epp from "@/lib/registry/protocols/epp";
import type { ContactAssignment, ContactAssignments } from "@/lib/registry/writes";
import type { ZonePolicy } from "@/lib/registry/zone-policy";

type Contacts = Pick<epp.Domain, "registrant" | "contacts">;

function idOf(assignment: ContactAssignment | undefined): string | undefined {
  if (assignment === undefined || assignment === "default") return undefined;
  if ("handleId" in assignment) return assignment.handleId;
  throw new Refusal({ id: "NEEDS_HANDLE", message: "This registry takes a contact only as a handle." });
}

/**
 * The contacts that a domain is to have. The registrant fills each role that nobody is named for. A role that is left
 * out stays as it is, but for one that only the zone's rules made us give to the registrant.
 */
export function wantedContacts(
  assignments: ContactAssignments,
  policy: ZonePolicy | undefined,
  present?: epp.Domain,
): Contacts {
  const registrant = idOf(assignments.registrant) ?? present?.registrant;
  const contacts = (present?.contacts ?? []).map(({ role, id }) => {
    const follows = id === present?.registrant && policy?.contacts.alsoRequired.includes(role ?? "");
    return { role, id: follows ? (registrant ?? id) : id };
  });
  const presentIds = present && contactIdsOf(present);

  for (const [ours, role] of [
    ["admin", "admin"],
    ["technical", "tech"],
  ] as const) {
    if (policy && !policy.contacts.roles.includes(ours)) continue;
    if (present && assignments[ours] === undefined) continue;
    const id = idOf(assignments[ours]) ?? registrant;
    if (!id) continue;
    const held = presentIds?.[ours] ? contacts.find((contact) => contact.role === role) : undefined;
    if (held) held.id = id;
    else contacts.push({ role, id });
  }
  if (!present && registrant && policy?.contacts.alsoRequired.includes("billing")) {
    contacts.push({ role: "billing", id: registrant });
  }
  // A role's first contact may have become one of its others.
  const distinct = new Map(contacts.map((contact) => [`${contact.role} ${contact.id}`, contact]));
  return { registrant, contacts: [...distinct.values()] };
}
