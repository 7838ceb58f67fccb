// A registry wrote every value here, so each is held to a range that the portal can work in.
import { toASCII } from "tr46";
import { matchesPattern, MAX_EXPRESSION } from "@/lib/registry/match-pattern";
import { type ClientLock, clientLocks, type ContactRole } from "@/lib/registry/model";
import { termsToOffer } from "@/lib/registry/overrides";
import {
  namespaces,
  type SystemLimits,
  type Zone,
  type ZonePattern,
  type ZonePeriod,
} from "@/lib/registry/protocols/epp";
import { type Pattern, plainNames, type ZonePolicy } from "@/lib/registry/zone-policy";
import { eppAbilities } from "./irs-policy";

interface PublishingContext {
  quotesFees: boolean;
  system?: SystemLimits;
}

type Rules = Zone["domain"];

/** A longer list would weigh down every form. The registry still refuses the rest. */
const MAX_RESERVED = 5_000;
const USUAL_CONNECTIONS = 8;

const clamp = (value: number, min: number, max: number): number => Math.min(Math.max(value, min), max);
const asciiOf = (name: string): string => toASCII(name.trim()) ?? name.trim().toLowerCase();

function daysOf({ value, unit }: ZonePeriod): number {
  return clamp(value * { years: 365, months: 30, days: 1, hours: 1 / 24 }[unit], 0, 365);
}

function monthsOf({ value, unit }: ZonePeriod): number {
  return clamp(Math.round(value * { years: 12, months: 1, days: 1 / 30, hours: 1 / 720 }[unit]), 0, 120);
}

function patternOf(given: ZonePattern | undefined): Pattern | undefined {
  const expression = given?.expression.trim();
  if (!expression || expression.length > MAX_EXPRESSION) return undefined;
  return { expression, description: given?.description?.replace(/\s+/g, " ").trim().slice(0, 200) || undefined };
}

function namesOf(zone: string, { names }: Rules): ZonePolicy["names"] {
  const rules = names.find(({ level }) => level === zone.split(".").length + 1);
  const maxLength = clamp(rules?.maxLength || 63, 1, 63);
  const reserved = (rules?.reservedNames ?? []).filter((name) => /^[^.\s]{1,63}$/.test(name.trim()));
  const pattern = patternOf(rules?.pattern);
  return {
    ...plainNames(zone),
    prohibitedLabels: [...new Set(reserved.slice(0, MAX_RESERVED).map(asciiOf))].sort(),
    anyLetters: rules?.uLabelSupported ?? false,
    minLength: clamp(rules?.minLength ?? 1, 1, maxLength),
    maxLength,
    patterns: pattern ? [pattern] : [],
  };
}

function lengthOf({ periods }: Rules, command: string): NonNullable<Rules["periods"][number]["length"]> | undefined {
  return periods.find((period) => period.command === command)?.length;
}

function termsOf(rules: Rules): ZonePolicy["terms"] {
  const renewal = lengthOf(rules, "renew");
  const length = lengthOf(rules, "create") ?? renewal;
  const stepMonths = length && [length.min, length.max].some(({ unit }) => unit === "months") ? 1 : 12;
  const inSteps = (period: ZonePeriod): number => Math.floor(monthsOf(period) / stepMonths) * stepMonths;
  const minMonths = Math.max(length ? inSteps(length.min) : 12, stepMonths);
  const maxMonths = Math.max(length ? inSteps(length.max) : 120, minMonths);
  const range = { minMonths, maxMonths, stepMonths };
  return {
    ...range,
    maxMonthsAhead: Math.max(maxMonths, renewal ? monthsOf(renewal.max) : 0),
    offeredMonths: termsToOffer(range),
    registryKeepsTerm: false,
  };
}

/** Rounded down, so that no refund is promised late. In a grace period, and only there, "m" is minutes. */
function graceOf({ gracePeriods }: Rules, command: string): number {
  const grace = gracePeriods.find((period) => period.command === command);
  if (!grace) return 0;
  return Math.floor(grace.unit === "months" ? grace.value / 1_440 : daysOf(grace));
}

function transfersOf(rules: Rules): ZonePolicy["transfers"] {
  const added = lengthOf(rules, "transfer")?.default;
  // A rule for a transfer that runs past the furthest expiry shows that a transfer adds time.
  const addsUnsaid = rules.exceedMaxExpiry.some(({ command }) => command === "transfer");
  return {
    waitDays: Math.ceil(daysOf(rules.transferHoldPeriod)),
    addsMonths: added ? monthsOf(added) : addsUnsaid ? 12 : 0,
  };
}

function contactsOf({ domain: { contacts, contactsSupported }, contact }: Zone): ZonePolicy["contacts"] {
  const takes = (role: string): boolean =>
    contacts.length === 0 || contacts.some((each) => each.role === role && each.max !== 0);
  const others: ContactRole[] = [
    ...(takes("admin") ? ["admin" as const] : []),
    ...(takes("tech") ? ["technical" as const] : []),
  ];
  const required = contacts.filter(({ role, min }) => min > 0 && (role === "billing" || role === "custom"));
  return {
    roles: contactsSupported === false ? [] : ["registrant", ...others],
    technicalStandIn: "registrant",
    alsoRequired: [
      ...new Set(required.slice(0, 10).map(({ role, name = role }) => (role === "custom" ? name.slice(0, 50) : role))),
    ],
    text: contact?.postalForms.startsWith("international") ? "ascii" : "unicode",
  };
}

function nameServersOf({ domain: { nameServers }, host }: Zone): ZonePolicy["nameServers"] {
  const max = clamp(nameServers.max ?? 13, 1, 20);
  const addressesPerFamily = clamp(host.internal.maxAddresses, 1, 20);
  return { min: clamp(nameServers.min, 1, max), max, addressesPerFamily, ipv6NeedsIpv4: false };
}

/** A zone that wants keys, and not DS records, cannot be signed from here. */
function dsOf({ dnssec }: Rules): ZonePolicy["ds"] {
  const numbers = (given: string[] = [], usual: number[]): number[] => {
    const read = given.map(Number).filter((number) => Number.isInteger(number) && number >= 1 && number <= 255);
    return read.length > 0 ? [...new Set(read)].sort((a, b) => a - b) : usual;
  };
  const ds = dnssec?.dsRecords;
  return {
    max: clamp(ds?.max ?? 0, 0, 20),
    algorithms: numbers(ds?.algorithms, [8, 10, 13, 14, 15, 16]),
    digestTypes: numbers(ds?.digestTypes, [2, 4]),
  };
}

/** 16 characters, or else the nearest length that the pattern allows, longer before shorter. */
function transferCodeOf({ authCodePattern }: Rules): ZonePolicy["transferCode"] {
  const pattern = patternOf(authCodePattern);
  const lengths = [
    ...Array.from({ length: 49 }, (_, at) => 16 + at),
    ...Array.from({ length: 10 }, (_, at) => 15 - at),
  ];
  const fits = (length: number): boolean =>
    !pattern || ["aB3", "ab3", "AB3"].some((sample) => matchesPattern(pattern, "".padEnd(length, sample)) !== false);
  return { label: "authorisation code", length: lengths.find(fits) ?? 16, validDays: 0, checkable: false, pattern };
}

function locksOf({ supportedStatuses }: Rules): ClientLock[] {
  const supported = new Set(supportedStatuses.map((status) => status.toLowerCase()));
  return clientLocks.filter((lock) => supported.size === 0 || supported.has(`client${lock}prohibited`));
}

/** A zone of the Registry Mapping, as the rules that forms and validation follow. */
export function policyOfZone(zone: Zone, { quotesFees, system }: PublishingContext): ZonePolicy {
  const rules = zone.domain;
  const name = asciiOf(zone.name).replace(/^\.|\.$/g, "");
  const fury: string[] = [namespaces.fury20, namespaces.fury21];
  return {
    zone: name,
    names: namesOf(name, rules),
    terms: termsOf(rules),
    atExpiry: (rules.expiryPolicy ?? "autoRenew") === "autoRenew" ? "renews" : "lapses",
    graceDays: {
      registration: graceOf(rules, "create"),
      renewal: graceOf(rules, "renew"),
      autoRenewal: graceOf(rules, "autoRenew"),
    },
    restoreDays: rules.redemption ? Math.floor(daysOf(rules.redemption.redemptionPeriod)) : 0,
    transferLockDays: 0,
    transfers: transfersOf(rules),
    contacts: contactsOf(zone),
    nameServers: nameServersOf(zone),
    ds: dsOf(rules),
    transferCode: transferCodeOf(rules),
    privacy: zone.services?.extensions.some(({ uri }) => fury.includes(uri)) ? "domain" : "none",
    clientLocks: locksOf(rules),
    limits: {
      namesPerCheck: clamp(rules.maxCheck, 1, 1_000),
      connections: clamp(system?.maxConnections ?? USUAL_CONNECTIONS, 1, USUAL_CONNECTIONS),
    },
    can: {
      ...eppAbilities,
      quoteFees: quotesFees && rules.premiumSupported === true,
      manageHosts: rules.hostModel !== "attributes",
    },
  };
}
