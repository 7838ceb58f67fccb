import { toASCII, toUnicode } from "tr46";
import type { Registrar } from "@/sandbox/engine/model";
import { invalidField, Refusal } from "@/sandbox/engine/refusal";
import type { Transaction } from "@/sandbox/engine/transaction";
import type { Zone } from "@/sandbox/engine/zones";

export interface ParsedName {
  /** In lower case and the xn-- form, with a mirror's ending replaced. */
  name: string;
  zone: Zone;
  secondLevel?: string;
  prohibited: boolean;
}

export const isHostLabel = (label: string): boolean => /^[a-z0-9]([a-z0-9-]{0,61}[a-z0-9])?$/.test(label);
export const unicodeName = (name: string): string => (name.includes("xn--") ? toUnicode(name).domain : name);

/** Each letter outside ASCII as its code point, such as <U+0101>. */
export const escapedName = (unicode: string): string =>
  unicode.replace(/[^ -~]/g, (letter) => `<U+${letter.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}>`);

export function zoneOf(tx: Transaction, name: string): Zone {
  const zone = tx.zones.find((candidate) => name.endsWith(`.${candidate.name}`));
  if (!zone) throw new Refusal("unknown-zone", { value: name });
  return zone;
}

/** The spelling under which a name is stored. */
export function storedName(tx: Transaction, given: string): string {
  const name = given.trim().toLowerCase();
  const mirror = tx.zones.flatMap((zone) => zone.mirrors).find(({ ending }) => name.endsWith(`.${ending}`));
  return mirror ? name.slice(0, -mirror.ending.length) + mirror.of : name;
}

export function parseName(tx: Transaction, given: string): ParsedName {
  const name = storedName(tx, given);
  const zone = zoneOf(tx, name);
  const secondLevels = [...zone.openSecondLevels, ...zone.moderatedSecondLevels];
  const [label = "", secondLevel, ...deeper] = name.slice(0, -zone.name.length - 1).split(".");

  const wellPlaced = deeper.length === 0 && (secondLevel === undefined || secondLevels.includes(secondLevel));
  if (!wellPlaced || !isHostLabel(label) || /^(?!xn)..--/.test(label)) throw invalidField(given, "domainName");
  const letters = label.startsWith("xn--") ? decodeLabel(zone, label, name) : label;
  const withoutMarks = letters.normalize("NFD").replace(/\p{M}/gu, "");
  const prohibited =
    secondLevel === undefined && (secondLevels.includes(withoutMarks) || zone.prohibitedLabels.includes(label));
  return { name, zone, secondLevel, prohibited };
}

/** Allowed second levels add moderated ones. Once they name an open one, or the zone itself, they are the whole list. */
export function requireMayHold(registrar: Registrar, { name, zone, secondLevel }: ParsedName): void {
  if (!registrar.roles.includes("Registrar")) throw new Refusal("not-a-registrar");
  const isListed = (label?: string): boolean =>
    registrar.allowedSecondLevels.includes(label === undefined ? zone.name : `${label}.${zone.name}`);
  const needsListing =
    zone.moderatedSecondLevels.includes(secondLevel ?? "") || isListed() || zone.openSecondLevels.some(isListed);
  if (needsListing && !isListed(secondLevel)) throw new Refusal("name-moderated", { value: name });
}

function decodeLabel(zone: Zone, label: string, name: string): string {
  const { domain: letters, error } = toUnicode(label, { checkHyphens: true });
  if (error || letters === label || toASCII(letters) !== label) throw new Refusal("malformed-idn", { value: name });
  const stray = [...letters].find((letter) => !/[a-z0-9-]/.test(letter) && !zone.extraLetters.includes(letter));
  if (stray) throw new Refusal("idn-character", { value: stray });
  return letters;
}
