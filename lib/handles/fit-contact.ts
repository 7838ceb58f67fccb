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

function requireAscii({ name, email, address }: Contact, { zone }: ZonePolicy, source: ContactSource): void {
  const lines = Object.entries({ ...address }).map(([line, text]) => [`address.${line}`, text]);
  for (const [path, text = ""] of [["name", name], ["email", email], ...lines]) {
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
  if (policy.contacts.text === "ascii") requireAscii(contact, policy, source);
  return { ...contact, privacy: contact.privacy && policy.privacy === "contact" };
}

/** A handle belongs to a connection, and follows the rules of its first zone. */
export async function policyOfHandles(db: Transaction, connectionId: string): Promise<ZonePolicy | undefined> {
  return (await servedZones(db)).find((zone) => zone.connectionId === connectionId)?.policy;
}
