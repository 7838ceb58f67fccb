import type { ClientLock, ContactRole } from "./model";
import type { OverrideKey } from "./overridable";

/** A rule that a registry wrote. It is not to be trusted to finish, so never give it to RegExp. */
export interface Pattern {
  expression: string;
  description?: string;
}

/** A zone's rules, as data. Forms and validation follow it, so it must stay fit to send to a browser. */
export interface ZonePolicy {
  /** The top level, such as "nz". */
  zone: string;
  names: {
    /** Where anyone may register, in the order to offer them. */
    openEndings: string[];
    /** Where only a designated registrar may. */
    moderatedEndings: string[];
    /** Endings that are another spelling of one above. */
    endingAliases: Record<string, string>;
    /** Not to be had directly under the top level, with or without macrons. */
    prohibitedLabels: string[];
    /** Allowed beside a to z, digits and the hyphen. */
    extraLetters: string;
    /** The registry takes other letters and does not say which, so it decides. */
    anyLetters?: boolean;
    /** Of the label that is registered, in its xn-- form. */
    minLength: number;
    maxLength: number;
    /** That label must match each. */
    patterns: Pattern[];
  };
  terms: {
    minMonths: number;
    maxMonths: number;
    stepMonths: number;
    /** How far ahead of today a renewal may put the expiry. */
    maxMonthsAhead: number;
    /** The ones to put in a menu. */
    offeredMonths: number[];
    /** The registry keeps the length of the next automatic renewal, and forgets it after each one. */
    registryKeepsTerm: boolean;
  };
  /**
   * What the registry does with a domain at its expiry.
   * - `followsTerm`: it renews for the term that it keeps, or cancels if that is 0, and sends a message.
   * - `renews`: it renews for its shortest term, and may say nothing. We must cancel what is not to be renewed.
   * - `lapses`: it renews nothing. We must renew what is to be kept.
   */
  atExpiry: "followsTerm" | "renews" | "lapses";
  /** Where the registry counts its days and terms, if not in UTC. */
  timeZone?: string;
  /** Cancelling within these many days undoes the charge. */
  graceDays: { registration: number; renewal: number; autoRenewal: number };
  /** For how long a cancelled name can be restored. */
  restoreDays: number;
  /** A new name cannot move for these many days. */
  transferLockDays: number;
  transfers: {
    /** For how long the losing registrar may answer. 0 when a right code moves the domain at once. */
    waitDays: number;
    /** The time that a transfer adds, and that the registry charges for. */
    addsMonths: number;
  };
  contacts: {
    /** The roles that a domain can have. */
    roles: ContactRole[];
    /** Who stands in as the technical contact when nobody is named. The registrant always does as the admin. */
    technicalStandIn: "registrar" | "registrant";
    /** Roles that the registry demands beyond ours, such as "billing". The registrant fills them. */
    alsoRequired: string[];
    /** What a name or an address may be written in. */
    text: "unicode" | "ascii";
    /** The most characters that a postcode may have, where that is fewer than our forms take. */
    postcodeLength?: number;
    /** The registry gives each new handle its id, in place of the one that we asked for. */
    registryGivesIds?: boolean;
    /** A contact has one name, with no organisation beside it. */
    oneName?: boolean;
    /** A contact has no field that we do not show, so two that look alike are alike. */
    allShown?: boolean;
  };
  /** A domain has none, or from `min` to `max`. */
  nameServers: { min: number; max: number; addressesPerFamily: number; ipv6NeedsIpv4: boolean; ipv4Only?: boolean };
  ds: { max: number; algorithms: number[]; digestTypes: number[] };
  transferCode: {
    label: string;
    /** Of one that is issued. 0 where there are no codes: a transfer is asked for without one, and only by staff. */
    length: number;
    /** 0 when it does not lapse. */
    validDays: number;
    checkable: boolean;
    /** Every code, whoever made it, is `length` letters, digits and hyphens. */
    plain?: boolean;
    /** The registry issues a new one when the registrant's name changes. */
    followsHolder?: boolean;
    /** One that we make has a character besides letters and digits. */
    needsSymbol?: boolean;
    /** What the registry demands of one, if it says. */
    pattern?: Pattern;
  };
  privacy: "contact" | "domain" | "none";
  /** The locks that a registrar may set and lift. */
  clientLocks: ClientLock[];
  /** Who can explain or lift a ban of the registry's, as the end of "Ask…", if not simply the registry. */
  askAboutBans?: string;
  /** Most names in one request, and most connections at once. */
  limits: { namesPerCheck: number; connections: number };
  can: Abilities;
  /** Rules that the registry has not stated. Breaking one warns, and the registry decides. */
  inferred?: OverrideKey[];
  /** These are the usual gTLD rules, and not this registry's own. */
  isTemplate?: boolean;
}

/** What a zone's registry can do. A screen offers nothing that is false here, and no use case asks for it. */
export interface Abilities {
  /** Otherwise a sync needs the registry's list of our domains as a file. */
  listPortfolio: boolean;
  /** Otherwise its charges come only from a statement. */
  readLedger: boolean;
  readHistory: boolean;
  editAccount: boolean;
  /** It stores our reference for a domain's customer. */
  holdReference: boolean;
  /** Contact details can sit on a domain, with no handle. */
  inlineContacts: boolean;
  /** Whois gives the contacts of another registrar's domain. */
  showOthersContacts: boolean;
  /** A cancelled domain can be given a code and be transferred. */
  transferCancelled: boolean;
  /** Some names have a price of their own, which must be agreed to. */
  quoteFees: boolean;
  /** It lists the hosts under a domain, and each can be changed alone. Otherwise glue is set with the name servers. */
  manageHosts: boolean;
}
