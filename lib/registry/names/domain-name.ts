import { toASCII, toUnicode } from "tr46";
import { searchText, searchTerm } from "@/lib/platform/search-text";
import { spellCount } from "@/lib/platform/spell-count";
import { matchesPattern } from "@/lib/registry/match-pattern";
import type { ZonePolicy } from "@/lib/registry/zone-policy";
import { isInferred } from "./inferred-rules";

export interface DomainName {
  /** The xn-- form. */
  name: string;
  unicodeName: string;
  /** What follows the first label, such as "co.nz". */
  ending: string;
  policy: ZonePolicy;
}

export interface NameFault {
  reason: string;
  /** The likely fix, itself a name (or, for a bare label, a label) that can be registered. */
  suggestion?: string;
}

const MAX_TYPED = 2_000;
const MAX_LABEL = 63;
const withMacron: Record<string, string> = { a: "ā", e: "ē", i: "ī", o: "ō", u: "ū" };

export function unicodeOf(name: string): string {
  if (!name.includes("xn--")) return name;
  const { domain, error } = toUnicode(name);
  return error ? name : domain;
}

export function endingOf(name: string): string {
  return name.slice(name.indexOf(".") + 1);
}

function unescape(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** The host in whatever was typed or pasted: lower case, with macrons composed and xn-- labels spelt out. */
export function hostIn(typed: string): string {
  const host = unescape(typed.slice(0, MAX_TYPED))
    .normalize("NFKC")
    .replace(/\p{Cf}/gu, "")
    .replaceAll("。", ".")
    .toLowerCase()
    .replace(/^[\s"'<(“‘]+|[\s"'>)”’,;]+$/g, "")
    .replace(/^([a-z]+:)?\/\//, "")
    .replace(/[/?#].*$/s, (rest, at: number, whole: string) => (whole.slice(0, at).includes(".") ? "" : rest))
    .replace(/:\d+$/, "")
    .replace(/\s+/g, " ")
    .replace(/ ?\. ?/g, ".")
    .replace(/\.$/, "");
  return host.split(".").map(unicodeOf).join(".");
}

/** Each name, if what was typed is a list of them. Otherwise just what was typed. */
export function namesIn(typed: string): string[] {
  const parts = typed.split(/[\s,;]+/).filter((part) => part && !/^(and|&)$/i.test(part));
  // "kea.co,nz" and "my shop.nz" are slips in one name.
  return parts.length > 1 && parts.every((part) => /^[^.].*\.[^.]/.test(part)) ? parts : [typed];
}

function describe(character: string): string {
  if (character === " ") return "a space";
  const code = `U+${character.codePointAt(0)?.toString(16).toUpperCase().padStart(4, "0")}`;
  return /[\p{C}\p{M}\p{Z}]/u.test(character) ? `the character ${code}` : `“${character}”`;
}

function labelFault(label: string, { names }: ZonePolicy): string | undefined {
  if (label === "") return "A name cannot begin with a dot, or have two in a row.";
  if (label.startsWith("xn--")) return `${label} is not a valid xn-- spelling of any name.`;
  const allowed = names.anyLetters ? /[\p{L}\p{M}0-9-]/u : /[a-z0-9-]/;
  const stray = [...label].find((letter) => !allowed.test(letter) && !names.extraLetters.includes(letter));
  if (stray !== undefined) {
    const extra = names.extraLetters ? `, ${[...names.extraLetters].join(" ")}` : "";
    return `A name cannot hold ${describe(stray)}. It may have ${names.anyLetters ? "letters" : `a to z${extra}`}, digits and hyphens.`;
  }
  if (label.startsWith("-") || label.endsWith("-")) return "A name cannot begin or end with a hyphen.";
  if (label.slice(2, 4) === "--") return "A name cannot have hyphens in both its third and fourth places.";
  const ascii = label.length > MAX_LABEL ? label : toASCII(label);
  if (!ascii) return "These letters cannot be put together in a name.";
  return ascii.length > MAX_LABEL ? `${lengthOf(label, ascii)}, and the limit is ${MAX_LABEL}.` : undefined;
}

function lengthOf(label: string, ascii: string): string {
  const form = ascii === label ? "" : " in its xn-- form";
  return `The part before the dot has ${spellCount(ascii.length, "character")}${form}`;
}

function isReserved(label: string, ending: string, { zone, names }: ZonePolicy): boolean {
  const spellings = [searchText(label), (label.length <= MAX_LABEL && toASCII(label)) || label];
  return ending === zone && spellings.some((spelling) => names.prohibitedLabels.includes(spelling));
}

/** The rules for a new registration. A registry can tighten them, so a name that exists is not held to them. */
function ruleFault({ name, unicodeName, ending, policy }: DomainName): string | undefined {
  const { minLength, maxLength, patterns } = policy.names;
  const [[ascii = ""], [label = ""]] = [name.split("."), unicodeName.split(".")];
  // Where the list is only inferred, the registry's own check answers.
  if (isReserved(label, ending, policy) && !isInferred(policy, "names.prohibitedLabels")) {
    return `The registry does not allow ${unicodeName} to be registered.`;
  }
  if (ascii.length > maxLength) return `${lengthOf(label, ascii)}, and the limit is ${maxLength}.`;
  if (ascii.length < minLength) return `${lengthOf(label, ascii)}, and needs at least ${minLength}.`;
  // A registry does not say which spelling its pattern is written for.
  const broken = patterns.find((rule) => [ascii, label].every((text) => matchesPattern(rule, text) === false));
  return broken && `The registry’s rule for names is: ${broken.description ?? broken.expression}`;
}

function mend(label: string, policy: ZonePolicy): string | undefined {
  const mended = label
    .normalize("NFD")
    // An umlaut or a circumflex is how a macron is typed on a keyboard that has none.
    .replace(/([aeiou])[\u0302\u0304\u0308]/g, (_, vowel: string) => {
      const long = withMacron[vowel] ?? vowel;
      return policy.names.extraLetters.includes(long) ? long : vowel;
    })
    .replace(/[_\u2010-\u2015]/g, "-")
    .replace(/ ?& ?/g, "and")
    .replace(/[^a-z0-9āēīōū-]/g, "")
    .replace(/-{2,}/g, "-")
    .replace(/^-|-$/g, "");
  return mended && !label.startsWith("xn--") && !labelFault(mended, policy) ? mended : undefined;
}

/** Checks the part of a name before its first dot. */
export function checkLabel(label: string, policy: ZonePolicy): NameFault | undefined {
  const reason = labelFault(label, policy);
  return reason === undefined ? undefined : { reason, suggestion: mend(label, policy) };
}

function endingsOf({ names }: ZonePolicy): string[] {
  const all = [...names.openEndings, ...names.moderatedEndings, ...Object.keys(names.endingAliases)];
  return all.sort((a, b) => b.length - a.length);
}

function suggest(typed: string | undefined, policies: ZonePolicy[]): string | undefined {
  const read = typed === undefined ? undefined : readNewName(typed, policies);
  return read && ("reason" in read ? read.suggestion : read.unicodeName);
}

/** Reads a whole name however it was typed or pasted, or says which character or rule is in the way. */
export function readDomainName(typed: string, policies: ZonePolicy[]): DomainName | NameFault {
  if (typed.length > MAX_TYPED)
    return { reason: `This is far too long for a name: the limit is ${MAX_LABEL} letters.` };
  if (namesIn(typed).length > 1) return { reason: "This is more than one name. Enter one at a time." };
  const host = hostIn(typed);
  if (host === "") return { reason: "Enter a domain name." };
  if (/@.*\./.test(host)) {
    return { reason: "This is an email address.", suggestion: suggest(host.split("@").at(-1), policies) };
  }

  for (const policy of policies.toSorted((a, b) => b.zone.length - a.zone.length)) {
    const typedEnding = endingsOf(policy).find((ending) => host === ending || host.endsWith(`.${ending}`));
    if (typedEnding === undefined) continue;
    if (host === typedEnding) return { reason: `${host} is an ending. Put a name before it, as in kea.${host}.` };
    const ending = policy.names.endingAliases[typedEnding] ?? typedEnding;
    return readLabels(host.slice(0, -typedEnding.length - 1).split("."), ending, policy);
  }
  return outsideZones(host, policies);
}

/** Reads a name that is to be registered. */
export function readNewName(typed: string, policies: ZonePolicy[]): DomainName | NameFault {
  const read = readDomainName(typed, policies);
  const reason = "reason" in read ? undefined : ruleFault(read);
  return reason === undefined ? read : { reason };
}

function readLabels(typed: string[], ending: string, policy: ZonePolicy): DomainName | NameFault {
  const labels = typed.length === 2 && typed[0] === "www" ? typed.slice(1) : typed;
  const label = labels.at(-1) ?? "";

  if (labels.length > 1 && !labels.includes("")) {
    // kea.com.nz is a slip for kea.co.nz, where shop.kea.nz is a host under kea.nz.
    const barred = isReserved(label, ending, policy);
    const likely = barred ? `${labels.at(-2)}.${policy.names.openEndings[1] ?? ending}` : `${label}.${ending}`;
    const reason = barred
      ? `There is no ending .${label}.${ending}.`
      : `This is a host under ${label}.${ending}, and only that can be registered.`;
    return { reason, suggestion: suggest(likely, [policy]) };
  }
  if (labels.length > 1 || label === "") {
    const rest = labels.filter(Boolean).join(".");
    return {
      reason: labelFault("", policy) ?? "",
      suggestion: rest ? suggest(`${rest}.${ending}`, [policy]) : undefined,
    };
  }
  const fault = checkLabel(label, policy);
  if (fault) return { ...fault, suggestion: suggest(fault.suggestion && `${fault.suggestion}.${ending}`, [policy]) };
  return { name: `${toASCII(label)}.${ending}`, unicodeName: `${label}.${ending}`, ending, policy };
}

function outsideZones(host: string, policies: ZonePolicy[]): NameFault {
  const [first] = policies;
  if (!first) return { reason: "No registry is connected yet." };
  const labels = host.replace(/^www\.(?=.+\.)/, "").split(/[.,]/);
  const whole = `${labels.join(".")}.${first.zone}`;
  // kea.co has lost its .nz, where kea.com has another ending altogether.
  const cutShort = endingsOf(first).some((ending) => whole === `${labels[0]}.${ending}`);
  const likely = labels.at(-1) === first.zone ? labels.join(".") : cutShort ? whole : `${labels[0]}.${first.zone}`;
  const zones = policies.map(({ zone }) => `.${zone}`).join(" or ");
  return { reason: `A name must end in ${zones}.`, suggestion: suggest(likely, policies) };
}

/** Part of a name, in any spelling, as a pattern for `searchName`. */
export function nameSearchTerm(typed: string): string {
  return searchTerm(hostIn(typed).replace(/^www\.(?=.+\.)/, ""));
}
