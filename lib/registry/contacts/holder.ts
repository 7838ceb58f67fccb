// Who a contact is: a name, and perhaps an organisation. Either may be the legal holder of a domain.

import { searchText } from "@/lib/platform/search-text";

export interface Names {
  name: string;
  organisation?: string | null;
}

/** Such as "Ben Young / Young & Sons Ltd". */
export function holderName({ name, organisation }: Names): string {
  return organisation && organisation !== name ? `${name} / ${organisation}` : name;
}

const idleWords = new Set(["", "the", "and", "ltd", "limited", "inc", "incorporated", "mr", "mrs", "ms", "dr"]);

/** The words that tell one name from another, much as the database's `name_key` finds them. */
export function nameWords(name: string): string[] {
  const words = searchText(name)
    .replace(/['’]/g, "")
    .split(/[\s.,&()/-]+/);
  return words.filter((word) => !idleWords.has(word));
}

export function isSameHolder(one: Names | undefined, other: Names | undefined): boolean {
  const key = (names?: Names): string => JSON.stringify([names?.name.trim(), names?.organisation?.trim() || ""]);
  return key(one) === key(other);
}

/** Where there is room for one name, it is that of the organisation that the person acts for. */
export function soleName({ name, organisation }: Names): string {
  return organisation || name;
}

export function underOneName<Named extends Names>(contact: Named): Named {
  return { ...contact, name: soleName(contact), organisation: undefined };
}

/** Details that say nothing of an organisation keep the one that the same person has. An empty one removes it. */
export function keepOrganisation<Given extends Names>(given: Given, held: Names | undefined): Given {
  const isKept = given.organisation === undefined && given.name === held?.name;
  return isKept ? { ...given, organisation: held.organisation } : given;
}
