import { overridable, type OverrideKey, type PolicyOverrides, yesOrNo } from "./overridable";
import type { ZonePolicy } from "./zone-policy";

/** Ways in which gTLDs differ, and which built-in and published rules settle. */
const ofTemplate: OverrideKey[] = ["names.anyLetters", "contacts.roles", "transferCode.needsSymbol", "can.quoteFees"];

/** Where the registry keeps the renewal term, or privacy is a contact's, no other way can be put on the wire. */
export function canOverride(policy: ZonePolicy, key: OverrideKey): boolean {
  if (ofTemplate.includes(key)) return policy.isTemplate === true;
  if (key === "atExpiry" || key.startsWith("transfers.") || key === "clientLocks" || key === "contacts.alsoRequired") {
    return policy.atExpiry !== "followsTerm";
  }
  return key !== "privacy" || policy.privacy !== "contact";
}

function placeOf(policy: ZonePolicy, key: OverrideKey): [Record<string, unknown>, string] {
  const [group = "", field] = key.split(".");
  const whole = policy as unknown as Record<string, unknown>;
  return field ? [whole[group] as Record<string, unknown>, field] : [whole, group];
}

export function valueAt(policy: ZonePolicy, key: OverrideKey): unknown {
  const [holder, field] = placeOf(policy, key);
  return holder[field] ?? (overridable[key] === yesOrNo ? false : undefined);
}

type TermRange = Pick<ZonePolicy["terms"], "minMonths" | "maxMonths" | "stepMonths">;

/** The usual terms that a zone allows, and always its shortest and its longest. */
export function termsToOffer({ minMonths, maxMonths, stepMonths }: TermRange): number[] {
  const ends = [Math.ceil(minMonths / stepMonths) * stepMonths, Math.floor(maxMonths / stepMonths) * stepMonths];
  return [...new Set([...ends, 1, 3, 6, 12, 24, 36, 60, 120])]
    .filter((months) => months >= minMonths && months <= maxMonths && months % stepMonths === 0)
    .sort((a, b) => a - b);
}

export function withOverrides(base: ZonePolicy, overrides: PolicyOverrides): ZonePolicy {
  const keys = (Object.keys(overrides) as OverrideKey[]).filter((key) => overrides[key] !== undefined);
  if (keys.length === 0) return base;
  const policy = structuredClone(base);
  for (const key of keys) {
    const [holder, field] = placeOf(policy, key);
    holder[field] = overrides[key];
  }
  // An admin who gives a rule has settled it.
  policy.inferred &&= policy.inferred.filter((key) => !keys.includes(key));
  if (keys.some((key) => key.startsWith("terms."))) policy.terms.offeredMonths = termsToOffer(policy.terms);
  return policy;
}

interface Contradiction {
  /** The rules that disagree. */
  keys: OverrideKey[];
  message: string;
}

export function findContradiction({ zone, names, terms, nameServers }: ZonePolicy): Contradiction | undefined {
  const outside = (endings: string[]): boolean => endings.some((each) => each !== zone && !each.endsWith(`.${zone}`));
  const checks: [boolean, string, ...OverrideKey[]][] = [
    [outside(names.openEndings), `Each ending must end in .${zone}.`, "names.openEndings"],
    [outside(names.moderatedEndings), `Each ending must end in .${zone}.`, "names.moderatedEndings"],
    [names.minLength > names.maxLength, "The shortest name is over the longest.", "names.minLength", "names.maxLength"],
    [terms.minMonths > terms.maxMonths, "The shortest term is over the longest.", "terms.minMonths", "terms.maxMonths"],
    [
      terms.minMonths % terms.stepMonths !== 0 || terms.maxMonths % terms.stepMonths !== 0,
      `The shortest and longest terms must be whole steps of ${terms.stepMonths} months.`,
      "terms.stepMonths",
      "terms.minMonths",
      "terms.maxMonths",
    ],
    [
      terms.maxMonthsAhead < terms.maxMonths,
      "The furthest expiry is nearer than the longest term.",
      "terms.maxMonthsAhead",
      "terms.maxMonths",
    ],
    [nameServers.min > nameServers.max, "The fewest is over the most.", "nameServers.min", "nameServers.max"],
  ];
  const [, message, ...keys] = checks.find(([broken]) => broken) ?? [];
  return message === undefined ? undefined : { keys, message };
}

/** A registry can change its rules under an override. One that then contradicts them is set aside. */
export function overridesInForce(base: ZonePolicy, overrides: PolicyOverrides): PolicyOverrides {
  const clash = findContradiction(withOverrides(base, overrides));
  const rest = Object.entries(overrides).filter(([key]) => !clash?.keys.includes(key as OverrideKey));
  return rest.length === Object.keys(overrides).length ? overrides : overridesInForce(base, Object.fromEntries(rest));
}
