import type { Change } from "@/lib/platform/change";
import { spellCount } from "@/lib/platform/spell-count";
import { describeTerm } from "@/lib/registry/names/terms";
import type { OverrideKey } from "@/lib/registry/overridable";
import type { Pattern, ZonePolicy } from "@/lib/registry/zone-policy";

/** One of a zone's rules, in plain words. */
export interface Rule {
  label: string;
  words: string;
  /** Set if an admin can override it. */
  key?: OverrideKey;
}

interface RuleGroup {
  title: string;
  rules: Rule[];
}

const days = (count: number, none: string): string => (count === 0 ? none : spellCount(count, "day"));
const listed = (items: (string | number)[]): string => items.join(", ") || "None";
const dotted = (endings: string[]): string => listed(endings.map((ending) => `.${ending}`));
const inWords = ({ expression, description }: Pattern): string =>
  description ? `${description} (${expression})` : expression;

const rule = (label: string, words: string, key?: OverrideKey): Rule => ({ label, words, key });

function ofNames({ names }: ZonePolicy): Rule[] {
  const extra = names.anyLetters ? "other letters that the registry accepts" : [...names.extraLetters].join(" ");
  return [
    rule("Open endings", dotted(names.openEndings), "names.openEndings"),
    rule("Moderated endings", dotted(names.moderatedEndings), "names.moderatedEndings"),
    rule("Shortest name", spellCount(names.minLength, "character"), "names.minLength"),
    rule("Longest name", spellCount(names.maxLength, "character"), "names.maxLength"),
    rule("Characters", `a to z, ${extra ? `${extra}, ` : ""}digits and hyphens`, "names.anyLetters"),
    rule("Name patterns", names.patterns.map(inWords).join("; ") || "None"),
    rule("Reserved names", listed(names.prohibitedLabels), "names.prohibitedLabels"),
  ];
}

function ofTerms({ terms, atExpiry, graceDays, restoreDays, can }: ZonePolicy): Rule[] {
  const expiry = {
    followsTerm: "The registry renews for the chosen term, or cancels",
    renews: `The registry renews for ${describeTerm(terms.minMonths)}. Rehita cancels what is not to be renewed`,
    lapses: "The registry renews nothing. Rehita renews what is to be kept",
  };
  return [
    rule("Shortest term", describeTerm(terms.minMonths), "terms.minMonths"),
    rule("Longest term", describeTerm(terms.maxMonths), "terms.maxMonths"),
    rule("Step between terms", describeTerm(terms.stepMonths), "terms.stepMonths"),
    rule("Furthest expiry", `${describeTerm(terms.maxMonthsAhead)} ahead`, "terms.maxMonthsAhead"),
    rule("At expiry", expiry[atExpiry], "atExpiry"),
    rule("Registration grace", days(graceDays.registration, "None"), "graceDays.registration"),
    rule("Renewal grace", days(graceDays.renewal, "None"), "graceDays.renewal"),
    rule("Automatic renewal grace", days(graceDays.autoRenewal, "None"), "graceDays.autoRenewal"),
    rule("Time to uncancel", days(restoreDays, "None"), "restoreDays"),
    rule("Premium names", can.quoteFees ? "Priced by the registry" : "None", "can.quoteFees"),
  ];
}

function ofTransfers({ transfers, transferLockDays, transferCode: code, clientLocks }: ZonePolicy): Rule[] {
  const added = transfers.addsMonths ? describeTerm(transfers.addsMonths) : "Nothing";
  return [
    rule("A transfer waits", days(transfers.waitDays, "No: it is immediate"), "transfers.waitDays"),
    rule("A transfer adds", added, "transfers.addsMonths"),
    rule("A new name cannot move for", days(transferLockDays, "No set time"), "transferLockDays"),
    rule("Code length", spellCount(code.length, "character"), "transferCode.length"),
    rule("A code lasts", days(code.validDays, "Until it is replaced"), "transferCode.validDays"),
    rule("Code pattern", code.pattern ? inWords(code.pattern) : "None"),
    rule("A code has a symbol", code.needsSymbol ? "Always" : "Only if its pattern asks", "transferCode.needsSymbol"),
    rule("Locks that we can set", listed(clientLocks), "clientLocks"),
  ];
}

function ofContacts({ contacts, privacy }: ZonePolicy): Rule[] {
  const held = { contact: "Set on each contact", domain: "Set on each domain", none: "Not offered" };
  return [
    rule("Contact roles", listed(contacts.roles), "contacts.roles"),
    rule("Other required roles", listed(contacts.alsoRequired), "contacts.alsoRequired"),
    rule(
      "Contacts are written in",
      contacts.text === "ascii" ? "ASCII, with no macrons" : "Any letters",
      "contacts.text",
    ),
    rule("Organisation", contacts.oneName ? "Not held: a contact has one name" : "Held beside the name"),
    rule("Privacy", held[privacy], "privacy"),
  ];
}

function ofDns({ nameServers, ds }: ZonePolicy): Rule[] {
  return [
    rule("Fewest name servers", `${nameServers.min}, or none`, "nameServers.min"),
    rule("Most name servers", String(nameServers.max), "nameServers.max"),
    rule(
      "Most glue addresses",
      `${nameServers.addressesPerFamily} ${nameServers.ipv4Only ? "of IPv4 alone" : "each of IPv4 and IPv6"}`,
      "nameServers.addressesPerFamily",
    ),
    rule("Most DS records", String(ds.max), "ds.max"),
    rule("DS algorithms", listed(ds.algorithms), "ds.algorithms"),
    rule("DS digest types", listed(ds.digestTypes), "ds.digestTypes"),
  ];
}

function ofRegistry({ limits, can }: ZonePolicy): Rule[] {
  return [
    rule("Names in one check", String(limits.namesPerCheck), "limits.namesPerCheck"),
    rule("Connections at once", String(limits.connections), "limits.connections"),
    rule("Our list of domains", can.listPortfolio ? "Fetched from the registry" : "Uploaded as a file"),
    rule("Its charges", can.readLedger ? "Fetched from the registry" : "Uploaded as a statement"),
  ];
}

export function describePolicy(policy: ZonePolicy): RuleGroup[] {
  return [
    { title: "Names", rules: ofNames(policy) },
    { title: "Terms and expiry", rules: ofTerms(policy) },
    { title: "Transfers and locks", rules: ofTransfers(policy) },
    { title: "Name servers and DNSSEC", rules: ofDns(policy) },
    { title: "Contacts", rules: ofContacts(policy) },
    { title: "The registry", rules: ofRegistry(policy) },
  ];
}

export const rulesOf = (policy: ZonePolicy): Rule[] => describePolicy(policy).flatMap(({ rules }) => rules);

const LONG = 200;

/** A long list is told by what left it and what joined it. */
function briefly(before: string, after: string): Pick<Change, "before" | "after"> {
  if (before.length <= LONG && after.length <= LONG) return { before, after };
  const only = (one: string, other: string): string | null => {
    const others = new Set(other.split(", "));
    const words = one.split(", ").filter((item) => !others.has(item));
    return words.join(", ").slice(0, 10 * LONG) || null;
  };
  return { before: only(before, after), after: only(after, before) };
}

export function policyChanges(before: ZonePolicy, after: ZonePolicy): Change[] {
  const was = new Map(rulesOf(before).map(({ label, words }) => [label, words]));
  return rulesOf(after).flatMap(({ label, words }) =>
    was.get(label) === words ? [] : [{ field: label, ...briefly(was.get(label) ?? "", words) }],
  );
}
