import { contactOf } from "@/lib/accounts/customers/require-customer";
import type { Customer, Transaction } from "@/lib/platform/database";
import { Problem } from "@/lib/platform/problem";
import { spellList } from "@/lib/platform/spell-count";
import { underOneName } from "@/lib/registry/contacts/holder";
import type { Contact, ContactRole } from "@/lib/registry/model";
import type { ZonePolicy } from "@/lib/registry/zone-policy";
import { servedZones } from "@/lib/registry/zones/served-zones";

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

function requirePostcodeFits({ address }: Contact, { zone, contacts }: ZonePolicy, source: ContactSource): void {
  const { postcodeLength = Infinity } = contacts;
  if (!address?.postcode || [...address.postcode].length <= postcodeLength) return;
  const why = `The .${zone} registry takes a postcode of up to ${postcodeLength} characters, and “${address.postcode}” is longer.`;
  throw "typedAt" in source
    ? new Problem(why, { field: `${source.typedAt}.address.postcode` })
    : new Problem(`${why} Shorten it on the customer's page, or type the details in.`, { field: source.chosenAt });
}

/** A customer's details for a registry, which needs more than an import does. `field` is where they were chosen. */
export function wholeContactOf(customer: Customer, field: string): Contact {
  const contact = contactOf(customer);
  const { phone, address } = contact;
  const needed = {
    "phone number": phone.localNumber,
    "street address": address.line1,
    "town or city": address.city,
    country: address.country,
  };
  const lacking = Object.entries(needed).flatMap(([what, text]) => (text ? [] : what));
  if (lacking.length === 0) return contact;
  throw new Problem(
    `The registry needs the ${spellList(lacking)} of ${customer.name}. Edit the customer, or type the details in.`,
    { field },
  );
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
  requirePostcodeFits(named, policy, source);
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
