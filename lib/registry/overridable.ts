import { z } from "zod";
import { clientLocks, contactRoles } from "./model";

function whole(min: number, max: number): z.ZodInt {
  const message = `Enter a whole number, from ${min} to ${max}.`;
  return z.int(message).min(min, message).max(max, message);
}

const listOf = <Item extends z.ZodType>(item: Item): z.ZodArray<Item> =>
  z.array(item).max(5_000, "Keep this to 5,000 entries.");

export const yesOrNo = z.boolean("Enter “yes” or “no”.");

const label = "[a-z0-9](?:[a-z0-9-]{0,61}[a-z0-9])?";
const ending = z.string().regex(new RegExp(`^${label}(?:\\.${label}){0,3}$`), "Enter endings such as co.nz.");

/** What an admin may lay over a zone's rules, by its place in a ZonePolicy. */
export const overridable = {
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

/** Only their types are checked, since a form's limits may have tightened since they were stored. */
export const storedOverrides = z.custom<PolicyOverrides>(
  (stored) => !policyOverrides.safeParse(stored).error?.issues.some(({ code }) => code === "invalid_type"),
);
