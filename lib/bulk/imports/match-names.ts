import { decodeEntities } from "@/lib/platform/files/decode-entities";
import { holderName, type Names, nameWords } from "@/lib/registry/contacts/holder";
import type { Identity } from "./read-customer";

const keyOf = (name: string): string => nameWords(decodeEntities(name)).sort().join(" ") || name;
const withoutMacrons = (name: string): string => name.replace(/[^ -ÿ‘’]/gu, "?");

/** A name that an earlier import stored as "T??" or "O&#039;Brien" is still that of the row that would mend it. */
function areAlike(one: string, other: string): boolean {
  if (one === other) return true;
  if (`${one}${other}`.includes("?") && withoutMacrons(one) === withoutMacrons(other)) return true;
  return keyOf(one) === keyOf(other);
}

function spellings(names: Names): string[] {
  return names.organisation ? [names.name, names.organisation, holderName(names)] : [names.name];
}

/** The row has the person's name or the organisation's, however it is punctuated or ordered. */
export function sharesName({ name, organisation }: Identity, customer: Names): boolean {
  if (!name) return false;
  return spellings({ name, organisation }).some((given) => spellings(customer).some((held) => areAlike(given, held)));
}

/** One person's two companies are two parties, and so are one company's two people. */
export function isSameParty(identity: Identity, customer: Names): boolean {
  const { name, organisation } = identity;
  if (!name || !organisation || !customer.organisation) return sharesName(identity, customer);
  return areAlike(name, customer.name) && areAlike(organisation, customer.organisation);
}
