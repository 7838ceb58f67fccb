import { toASCII } from "tr46";
import { damageTo } from "@/lib/platform/files/cells";
import type { StatementLine } from "@/lib/reconciliation/matching/store-statement-lines";
import { hostIn, readDomainName } from "@/lib/registry/names/domain-name";
import type { ZonePolicy } from "@/lib/registry/zone-policy";
import type { Fault } from "./read-amount";

/** The words of a cell that look like a domain, as in "Renewal of kea.nz". */
export function namesIn(cell: string): string[] {
  return cell
    .slice(0, 500)
    .split(/[\s,;()]+/)
    .filter((word) => /[^.]\.\p{L}{2}/u.test(word));
}

/** The xn-- form of the one domain that a cell names, or "" if it names none. */
export function readBilledName(cell: string, policies: ZonePolicy[]): { name: string } | Fault {
  // Most cells are a plain name, which the slow conversion to the xn-- form would leave as it is.
  const [, ending] = /^(?!www\.)[a-z0-9]+(?:-[a-z0-9]+)*\.([a-z.]+)$/.exec(cell) ?? [];
  const isOpen = ({ names }: ZonePolicy): boolean =>
    ending !== undefined && names.openEndings.includes(ending) && !Object.hasOwn(names.endingAliases, ending);
  if (cell.length < 64 && policies.some(isOpen)) return { name: cell };
  const damage = damageTo(cell);
  if (damage) return { fault: damage };
  const [word, ...others] = namesIn(cell);
  if (!word) return { name: "" };
  if (others.length > 0) return { fault: "names more than one domain." };
  const read = readDomainName(word, policies);
  if ("name" in read) return read;
  // The registry may bill for a name that its rules would not let anyone register today.
  const name = toASCII(hostIn(word)) ?? "";
  const inZone = policies.some(({ zone }) => name.endsWith(`.${zone}`));
  return inZone && /^[a-z0-9-]+(\.[a-z0-9-]+)+$/.test(name)
    ? { name }
    : { fault: `is not one of this registry’s names. ${read.reason}` };
}

/** These use a credit's words, and say that the line is none. */
const NO_CREDIT =
  /\bcredit[- ]?(card|check|limit)|\brefundable|\b(non|no|not|without)[- ](refund|credit)|\b(from|by|with|using|on)( account)? credit/gi;

export function kindOf(typed: string): StatementLine["kind"] {
  const words = typed.normalize("NFKC").replace(NO_CREDIT, "");
  if (/\b(credit|refund|rebate)\w* revers|\breversal of (a )?(credit|refund|rebate)/i.test(words)) return "debit";
  if (/\b(credit|refund|revers|rebate)/i.test(words)) return "credit";
  if (/renew/i.test(words)) return "renewal";
  if (/\b(creat|regist(er|ration)|new\b)/i.test(words)) return "registration";
  return /\bdebit/i.test(words) ? "debit" : undefined;
}

/** `unit` is for a bare number. */
export function readTerm(cell: string, unit: "months" | "years" | undefined): { months: number } | Fault {
  const [, figures, named] =
    /^[-(−]?(\d{1,3})(?:[.,]0+)?\)? ?(?:(y)(?:ea)?r?s?|(m)(?:o|on|onth|th)?s?)?$/i.exec(cell) ?? [];
  if (!figures) return { fault: "is not a term. Write it as 12 months or 1 year, or leave this column out." };
  const written = /\p{L}/u.test(cell) ? (named ? "years" : "months") : unit;
  if (!written) return { fault: "could be months or years. Say which under “How it is written”." };
  const months = Number(figures) * (written === "years" ? 12 : 1);
  return months > 120 ? { fault: "is longer than ten years. Check whether terms are in months or years." } : { months };
}
