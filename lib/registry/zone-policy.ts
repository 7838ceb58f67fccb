import { z } from "zod";
import { clientLocks, contactRoles } from "./model";
import { policyOverrides } from "./overridable";

/** A rule that a registry wrote. It is not to be trusted to finish, so never give it to RegExp. */
const pattern = z.object({
  expression: z.string(),
  description: z.string().optional(),
});
export type Pattern = z.output<typeof pattern>;

/** What a zone's registry can do. A screen offers nothing that is false here, and no use case asks for it. */
const abilities = z.object({
  /** Otherwise a sync needs the registry's list of our domains as a file. */
  listPortfolio: z.boolean(),
  /** Otherwise its charges come only from a statement. */
  readLedger: z.boolean(),
  readHistory: z.boolean(),
  editAccount: z.boolean(),
  /** It stores our reference for a domain's customer. */
  holdReference: z.boolean(),
  /** Contact details can sit on a domain, with no handle. */
  inlineContacts: z.boolean(),
  /** Whois gives the contacts of another registrar's domain. */
  showOthersContacts: z.boolean(),
  /** A cancelled domain can be given a code and be transferred. */
  transferCancelled: z.boolean(),
  /** Some names have a price of their own, which must be agreed to. */
  quoteFees: z.boolean(),
  /** It lists the hosts under a domain, and each can be changed alone. Otherwise glue is set with the name servers. */
  manageHosts: z.boolean(),
});
export type Abilities = z.output<typeof abilities>;

/** A zone's rules, as data. Forms and validation follow it, so it must stay fit to send to a browser. */
const zonePolicy = z.object({
  /** The top level, such as "nz". */
  zone: z.string(),
  names: z.object({
    /** Where anyone may register, in the order to offer them. */
    openEndings: z.array(z.string()),
    /** Where only a designated registrar may. */
    moderatedEndings: z.array(z.string()),
    /** Endings that are another spelling of one above. */
    endingAliases: z.record(z.string(), z.string()),
    /** Not to be had directly under the top level, with or without macrons. */
    prohibitedLabels: z.array(z.string()),
    /** Allowed beside a to z, digits and the hyphen. */
    extraLetters: z.string(),
    /** The registry takes other letters and does not say which, so it decides. */
    anyLetters: z.boolean().optional(),
    /** Of the label that is registered, in its xn-- form. */
    minLength: z.number(),
    maxLength: z.number(),
    /** That label must match each. */
    patterns: z.array(pattern),
  }),
  terms: z.object({
    minMonths: z.number(),
    maxMonths: z.number(),
    stepMonths: z.number(),
    /** How far ahead of today a renewal may put the expiry. */
    maxMonthsAhead: z.number(),
    /** The ones to put in a menu. */
    offeredMonths: z.array(z.number()),
    /** The registry keeps the length of the next automatic renewal, and forgets it after each one. */
    registryKeepsTerm: z.boolean(),
  }),
  /**
   * What the registry does with a domain at its expiry.
   * - `followsTerm`: it renews for the term that it keeps, or cancels if that is 0, and sends a message.
   * - `renews`: it renews for its shortest term, and may say nothing. We must cancel what is not to be renewed.
   * - `lapses`: it renews nothing. We must renew what is to be kept.
   */
  atExpiry: z.enum(["followsTerm", "renews", "lapses"]),
  /** Where the registry counts its days and terms, if not in UTC. */
  timeZone: z.string().optional(),
  /** Cancelling within these many days undoes the charge. */
  graceDays: z.object({ registration: z.number(), renewal: z.number(), autoRenewal: z.number() }),
  /** For how long a cancelled name can be restored. */
  restoreDays: z.number(),
  /** A new name cannot move for these many days. */
  transferLockDays: z.number(),
  transfers: z.object({
    /** For how long the losing registrar may answer. 0 when a right code moves the domain at once. */
    waitDays: z.number(),
    /** The time that a transfer adds, and that the registry charges for. */
    addsMonths: z.number(),
  }),
  contacts: z.object({
    /** The roles that a domain can have. */
    roles: z.array(z.enum(contactRoles)),
    /** Who stands in as the technical contact when nobody is named. The registrant always does as the admin. */
    technicalStandIn: z.enum(["registrar", "registrant"]),
    /** Roles that the registry demands beyond ours, such as "billing". The registrant fills them. */
    alsoRequired: z.array(z.string()),
    /** What a name or an address may be written in. */
    text: z.enum(["unicode", "ascii"]),
    /** The most characters that a postcode may have, where that is fewer than our forms take. */
    postcodeLength: z.number().optional(),
    /** The registry gives each new handle its id, in place of the one that we asked for. */
    registryGivesIds: z.boolean().optional(),
    /** A contact has one name, with no organisation beside it. */
    oneName: z.boolean().optional(),
    /** A contact has no field that we do not show, so two that look alike are alike. */
    allShown: z.boolean().optional(),
  }),
  /** A domain has none, or from `min` to `max`. */
  nameServers: z.object({
    min: z.number(),
    max: z.number(),
    addressesPerFamily: z.number(),
    ipv6NeedsIpv4: z.boolean(),
    ipv4Only: z.boolean().optional(),
  }),
  ds: z.object({ max: z.number(), algorithms: z.array(z.number()), digestTypes: z.array(z.number()) }),
  transferCode: z.object({
    label: z.string(),
    /** Of one that is issued. 0 where there are no codes: a transfer is asked for without one, and only by staff. */
    length: z.number(),
    /** 0 when it does not lapse. */
    validDays: z.number(),
    checkable: z.boolean(),
    /** Every code, whoever made it, is `length` letters, digits and hyphens. */
    plain: z.boolean().optional(),
    /** The registry issues a new one when the registrant's name changes. */
    followsHolder: z.boolean().optional(),
    /** One that we make has a character besides letters and digits. */
    needsSymbol: z.boolean().optional(),
    /** What the registry demands of one, if it says. */
    pattern: pattern.optional(),
  }),
  privacy: z.enum(["contact", "domain", "none"]),
  /** The locks that a registrar may set and lift. */
  clientLocks: z.array(z.enum(clientLocks)),
  /** Who can explain or lift a ban of the registry's, as the end of "Ask…", if not simply the registry. */
  askAboutBans: z.string().optional(),
  /** Most names in one request, and most connections at once. */
  limits: z.object({ namesPerCheck: z.number(), connections: z.number() }),
  can: abilities,
  /** Rules that the registry has not stated. Breaking one warns, and the registry decides. */
  inferred: z.array(policyOverrides.keyof()).optional(),
  /** These are the usual gTLD rules, and not this registry's own. */
  isTemplate: z.boolean().optional(),
});
export type ZonePolicy = z.output<typeof zonePolicy>;

/** As a registry published them. Those that an earlier release stored lack the newer abilities. */
export const storedPolicy = zonePolicy.extend({ can: abilities.partial() });

/** The names of a zone that has no rules for them beyond the DNS's own. */
export function plainNames(zone: string): ZonePolicy["names"] {
  return {
    openEndings: [zone],
    moderatedEndings: [],
    endingAliases: {},
    prohibitedLabels: [],
    extraLetters: "",
    minLength: 1,
    maxLength: 63,
    patterns: [],
  };
}
