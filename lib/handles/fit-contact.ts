import { underOneName } from "@/lib/customers/holder";
import type { Transaction } from "@/lib/platform/database";
import { Problem } from "@/lib/platform/problem";
import type { Contact, ContactRole } from "@/lib/registry/model";
import type { ZonePolicy } from "@/lib/registry/zone-policy";
import { servedZones } from "@/lib/registry/zones";

/** Where a contact's details were typed, or else the choice that brought them in. */
type ContactSource = { typedAt: string } | { chosenAt: string };

export function sourceOf(role: ContactRole, use: string | undefined): ContactSource {
  return use === "details" ? { typedAt: `contacts.${role}.contact` } : { chosenAt: `contacts.${role}.use` };
}

function requireAscii(
  { name, organisation, email, address }: Contact,
  { zone }: ZonePolicy,
  source: ContactSource,
): void {
  const lines = Object.entries({ ...address }).map(([line, text]) => [`address.${line}`, text]);
  for (const [path, text = ""] of [["name", name], ["organisation", organisation], ["email", email], ...lines]) {
    const [letter] = /[^ -~]/u.exec(text) ?? [];
    if (!letter) continue;
    const why = `The .${zone} registry takes only 7-bit text, so it cannot hold the “${letter}” in “${text}”.`;
    throw "typedAt" in source
      ? new Problem(`${why} Write it with the letters a to z.`, { field: `${source.typedAt}.${path}` })
      : new Problem(`${why} Type the details in instead, with the letters a to z.`, { field: source.chosenAt });
  }
}

/** A contact as a zone's registry can hold it, with privacy only if contacts have it. Text is refused, never respelt. */
export function fitContact(
  contact: Contact,
  policy: ZonePolicy,
  source: ContactSource = { typedAt: "contact" },
): Contact {
  if (policy.contacts.oneName && contact.organisation && "typedAt" in source) {
    const why = `The .${policy.zone} registry holds one name for a contact, and no organisation beside it.`;
    throw new Problem(`${why} Give the one that it should hold as the name.`, {
      field: `${source.typedAt}.organisation`,
    });
  }
  const named = policy.contacts.oneName ? underOneName(contact) : contact;
  if (policy.contacts.text === "ascii") requireAscii(named, policy, source);
  return {
    ...named,
    organisation: named.organisation || undefined,
    privacy: contact.privacy && policy.privacy === "contact",
  };
}

/** A handle belongs to a connection, and follows the rules of its first zone. */
export async function policyOfHandles(db: Transaction, connectionId: string): Promise<ZonePolicy | undefined> {
  return (await servedZones(db)).find((zone) => zone.connectionId === connectionId)?.policy;
}
