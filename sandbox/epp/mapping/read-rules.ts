// Shares nothing with the portal's reading of a mapping, so that each is a check on the other.
import { toASCII } from "tr46";
import { namespaces, type Zone as Published, type ZonePattern, type ZonePeriod } from "@/lib/registry/protocols/epp";
import {
  clientStatuses,
  type ObjectRole,
  type ObjectRules,
  type Range,
  type Terms,
} from "@/sandbox/engine/policies/object-rules";
import { isUsablePattern } from "@/sandbox/engine/policies/rules";
import { nzUnderSrs, type Zone } from "@/sandbox/engine/zones";
import { EppRefusal } from "@/sandbox/epp/results";

type DomainRules = Published["domain"];

// The mapping carries no prices, and no life for a code.
const YEARLY_CENTS = 3_000;
const PREMIUM = { pattern: "^premium", yearlyCents: 25_000 };
const CODE_DAYS = 36_500;
const MAX_DAYS = 3_650;
const MAX_MONTHS = 99 * 12;
/** The small letters of Latin-1 and Latin Extended-A, for a zone that takes IDNs. */
const LATIN_LETTERS = Array.from({ length: 0x180 - 0xe0 }, (_, at) => String.fromCharCode(0xe0 + at))
  .filter((letter) => /\p{Ll}/u.test(letter))
  .join("");
const digestLengths: Record<number, number> = { 1: 40, 2: 64, 3: 64, 4: 96 };
const postalForms: Record<NonNullable<Published["contact"]>["postalForms"], ObjectRules["postalForms"]> = {
  local: [["loc"]],
  international: [["int"]],
  either: [["loc"], ["int"]],
  both: [["loc", "int"]],
  internationalAndOptionalLocal: [["int"], ["loc", "int"]],
  localAndOptionalInternational: [["loc"], ["loc", "int"]],
};

const refuse = (reason: string): EppRefusal => new EppRefusal(2306, reason);

/** Refuses a zone that contradicts itself, or that the engine could not run as it is described. */
export function rulesOfZone(published: Published): Zone {
  const { name, domain, host, contact } = published;
  requireRunnable(published);
  const names = domain.names.find(({ level }) => level === name.split(".").length + 1);
  if (!names) throw refuse(`No domainName has the level of the names directly under ${name}`);
  const create = termsOf(domain, "create") ?? { min: 12, max: 120, step: 12, byDefault: 12 };
  const renew = termsOf(domain, "renew") ?? create;
  const nameServers = rangeOf(
    "ns",
    domain.nameServers.min,
    domain.nameServers.max ?? Math.max(13, domain.nameServers.min),
  );
  const ds = domain.dnssec?.dsRecords;
  const supported = domain.supportedStatuses;
  return {
    name,
    protocol: "epp",
    timeZone: "UTC",
    openSecondLevels: [],
    moderatedSecondLevels: [],
    prohibitedLabels: names.reservedNames.map((label) => toASCII(label) ?? label),
    mirrors: [],
    extraLetters: domain.idn || names.uLabelSupported ? LATIN_LETTERS : "",
    language: "LATIN",
    monthlyCents: YEARLY_CENTS / 12,
    maxTermMonths: Math.max(create.max, renew.max),
    defaultTermMonths: renew.byDefault,
    registrationGraceDays: graceOf(domain, "create"),
    renewalGraceDays: graceOf(domain, "renew"),
    autoRenewalGraceDays: graceOf(domain, "autoRenew"),
    pendingReleaseDays: daysOf(domain.redemption?.redemptionPeriod),
    doubleRegistrationDays: 0,
    maxNameServers: nameServers.max,
    maxDsRecords: ds?.max ?? 0,
    dsAlgorithms: ds?.algorithms.length ? ds.algorithms.map(Number) : [8, 10, 13, 14, 15, 16],
    dsDigestLengths: Object.fromEntries(
      Object.entries(digestLengths).filter(([type]) => !ds?.digestTypes.length || ds.digestTypes.includes(type)),
    ),
    transferCode: { ...nzUnderSrs.transferCode, length: 16, validDays: CODE_DAYS },
    objects: {
      label: {
        ...rangeOf("domainName", names.minLength ?? 1, names.maxLength ?? 63),
        pattern: patternOf(names.pattern),
      },
      terms: { create, renew, transfer: termsOf(domain, "transfer") ?? unsaidTransferTerms(domain) },
      yearlyCents: YEARLY_CENTS,
      premium: domain.premiumSupported ? PREMIUM : undefined,
      renewsAtExpiry: (domain.expiryPolicy ?? "autoRenew") === "autoRenew",
      pendingDeleteDays: daysOf(domain.redemption?.pendingDelete),
      restoreReportDays: daysOf(domain.redemption?.pendingRestore),
      transferLockDays: 0,
      transferWaitDays: daysOf(domain.transferHoldPeriod),
      transferGraceDays: graceOf(domain, "transfer"),
      detailsTransfers: true,
      ...rolesOf(domain),
      postalForms: postalForms[contact?.postalForms ?? "either"],
      contactsNeedPhone: contact?.postalInfo.phoneRequired ?? false,
      minNameServers: nameServers.min,
      mayBeUndelegated: true,
      hostAddresses: rangeOf("internal", host.internal.minAddresses, host.internal.maxAddresses),
      // Sample name servers everywhere end in .example, and nobody registers their parents.
      hostsNeedParent: name !== "example",
      codePattern: patternOf(domain.authCodePattern) ?? ".",
      codeOpensInfo: true,
      clientStatuses: clientStatuses.filter((status) => supported.length === 0 || supported.includes(status)),
      offersPrivacy:
        published.services?.extensions.some(({ uri }) => uri === namespaces.fury20 || uri === namespaces.fury21) ??
        false,
      perCheck: {
        domains: domain.maxCheck,
        hosts: host.maxCheck ?? domain.maxCheck,
        contacts: contact?.maxCheck ?? domain.maxCheck,
      },
    },
  };
}

function requireRunnable({ domain }: Published): void {
  const unsupported = [
    domain.hostModel === "attributes" && "host attributes",
    domain.dnssec?.keys && "DNSSEC keys",
    domain.contacts.some(({ role, min }) => role === "custom" && min > 0) && "compulsory custom contacts",
    domain.contacts.some(({ min }) => min > 1) && "several contacts in one role",
  ].find(Boolean);
  if (unsupported) throw new EppRefusal(2102, `The sandbox cannot run a zone with ${unsupported}`);
  if (domain.maxCheck < 1) throw refuse("maxCheckDomain must be at least 1");
}

function rangeOf(what: string, min: number, max: number): Range {
  if (max < min) throw refuse(`The maximum of ${what} is less than its minimum`);
  return { min, max };
}

function patternOf(pattern: ZonePattern | undefined): string | undefined {
  if (!pattern || isUsablePattern(pattern.expression)) return pattern?.expression;
  throw refuse(`The pattern ${pattern.expression.slice(0, 100)} is malformed, too large, or needs backtracking`);
}

/** The engine counts whole days. */
function daysOf(period: ZonePeriod | undefined): number {
  const days = period ? Math.ceil(period.value * { years: 365, months: 30, days: 1, hours: 1 / 24 }[period.unit]) : 0;
  if (days > MAX_DAYS) throw refuse(`A period is limited to ${MAX_DAYS} days`);
  return days;
}

/** In a grace period, and only there, the mapping's "m" is minutes. */
function graceOf({ gracePeriods }: DomainRules, command: string): number {
  const grace = gracePeriods.find((period) => period.command === command);
  return daysOf(grace?.unit === "months" ? { value: grace.value / 60, unit: "hours" } : grace);
}

function termsOf({ periods }: DomainRules, command: string): Terms | undefined {
  const length = periods.find((period) => period.command === command)?.length;
  if (!length) return undefined;
  const monthsOf = ({ value, unit }: ZonePeriod): number => {
    const months = unit === "years" ? value * 12 : value;
    const least = command === "transfer" ? 0 : 1;
    if ((unit === "years" || unit === "months") && months >= least && months <= MAX_MONTHS) return months;
    throw refuse(`The ${command} period must be in years or months, from ${least} to ${MAX_MONTHS} months`);
  };
  const { min, max } = rangeOf(`the ${command} period`, monthsOf(length.min), monthsOf(length.max));
  const byDefault = monthsOf(length.default);
  if (byDefault < min || byDefault > max) throw refuse(`The default ${command} period is outside its range`);
  return { min, max, byDefault, step: Object.values(length).some(({ unit }) => unit === "months") ? 1 : 12 };
}

/** A rule for a transfer that passes the furthest expiry implies that a transfer adds time. */
function unsaidTransferTerms({ exceedMaxExpiry }: DomainRules): Terms {
  const months = exceedMaxExpiry.some(({ command }) => command === "transfer") ? 12 : 0;
  return { min: months, max: months, step: 12, byDefault: months };
}

function rolesOf({ contacts, contactsSupported }: DomainRules): Pick<ObjectRules, "requiredRoles" | "optionalRoles"> {
  if (contactsSupported === false) return { requiredRoles: [], optionalRoles: [] };
  const roles = (test: (rule: DomainRules["contacts"][number]) => boolean): ObjectRole[] =>
    contacts.filter(test).flatMap(({ role }) => (role === "custom" ? [] : role === "tech" ? "technical" : role));
  return {
    requiredRoles: ["registrant", ...roles(({ min }) => min > 0)],
    optionalRoles: contacts.length === 0 ? ["admin", "technical", "billing"] : roles(({ max }) => max !== 0),
  };
}
