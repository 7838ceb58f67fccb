import { z } from "zod";
import { clientLocks, contactRoles } from "./model";
import type { ZonePolicy } from "./zone-policy";

function whole(min: number, max: number): z.ZodInt {
  const message = `Enter a whole number, from ${min} to ${max}.`;
  return z.int(message).min(min, message).max(max, message);
}

const listOf = <Item extends z.ZodType>(item: Item): z.ZodArray<Item> =>
  z.array(item).max(5_000, "Keep this to 5,000 entries.");

const yesOrNo = z.boolean("Enter “yes” or “no”.");

const label = "[a-z0-9](?:[a-z0-9-]{0,61}[a-z0-9])?";
const ending = z.string().regex(new RegExp(`^${label}(?:\\.${label}){0,3}$`), "Enter endings such as co.nz.");

/** What an admin may lay over a zone's rules, by its place in a ZonePolicy. */
const overridable = {
  "names.openEndings": listOf(ending).min(1, "Enter at least one ending."),
  "names.moderatedEndings": listOf(ending),
  "names.prohibitedLabels": listOf(z.string().regex(new RegExp(`^${label}$`), "Enter names without their ending.")),
  "names.anyLetters": yesOrNo,
  "names.minLength": whole(1, 63),
  "names.maxLength": whole(1, 63),
  "terms.minMonths": whole(1, 120),
  "terms.maxMonths": whole(1, 120),
  "terms.stepMonths": whole(1, 120),
  "terms.maxMonthsAhead": whole(1, 1_200),
  atExpiry: z.enum(["renews", "lapses"], "Enter “renews” or “lapses”."),
  "graceDays.registration": whole(0, 365),
  "graceDays.renewal": whole(0, 365),
  "graceDays.autoRenewal": whole(0, 365),
  restoreDays: whole(0, 365),
  transferLockDays: whole(0, 365),
  "transfers.waitDays": whole(0, 365),
  "transfers.addsMonths": whole(0, 120),
  "contacts.roles": listOf(z.enum(contactRoles, `Enter any of ${contactRoles.join(", ")}, or “none”.`)).refine(
    (roles) => roles.length === 0 || roles.includes("registrant"),
    "A domain that has contacts has a registrant.",
  ),
  "contacts.alsoRequired": listOf(z.enum(["billing"], "Enter “billing”, or “none”.")),
  "contacts.text": z.enum(["unicode", "ascii"], "Enter “unicode” or “ascii”."),
  privacy: z.enum(["domain", "none"], "Enter “domain” or “none”."),
  "nameServers.min": whole(1, 20),
  "nameServers.max": whole(1, 20),
  "nameServers.addressesPerFamily": whole(1, 20),
  "ds.max": whole(0, 20),
  "ds.algorithms": listOf(whole(1, 255)),
  "ds.digestTypes": listOf(whole(1, 255)),
  "transferCode.length": whole(6, 64),
  "transferCode.validDays": whole(0, 365),
  "transferCode.needsSymbol": yesOrNo,
  clientLocks: listOf(z.enum(clientLocks, `Enter any of ${clientLocks.join(", ")}, or “none”.`)),
  "can.quoteFees": yesOrNo,
  "limits.namesPerCheck": whole(1, 1_000),
  "limits.connections": whole(1, 300),
};

export const policyOverrides = z.object(overridable).partial();
export type PolicyOverrides = z.output<typeof policyOverrides>;
export type OverrideKey = keyof PolicyOverrides;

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
