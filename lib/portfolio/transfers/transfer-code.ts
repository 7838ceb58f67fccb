import { z } from "zod";
import { Problem } from "@/lib/platform/problem";
import { aCode, capitalise, type CodeRules, hasCodes } from "@/lib/portfolio/domains/code-words";
import { matchesPattern } from "@/lib/registry/match-pattern";
import type { ZonePolicy } from "@/lib/registry/zone-policy";

/** Spaces and the invisible characters that mail adds are dropped. Case is kept. Follow it with `faultInCode`. */
export const transferCode = z
  .string("Enter the UDAI.")
  .max(200, "This is far too long for a UDAI.")
  .transform((typed) => typed.replace(/[\s\p{Cf}]/gu, ""));

/** Why this cannot be one of a zone's codes. It never repeats the code. */
export function faultInCode(code: string, { label, length, plain, checkable, pattern }: CodeRules): string | undefined {
  if (code === "") return `Enter the ${label}.`;
  const one = capitalise(aCode(label));
  if (!(plain ? /^[A-Za-z0-9-]*$/ : /^[!-~]*$/).test(code)) {
    const allowed = plain ? "letters and digits" : "letters, digits and keyboard symbols";
    return `${one} has only ${allowed}. Check that nothing else was copied with it.`;
  }
  if (pattern && matchesPattern(pattern, code) === false) {
    return `This is not the shape of ${aCode(label)} at this registry. ${pattern.description ?? "Copy it again."}`;
  }
  // A registry that can be asked gives its own verdict.
  if (!plain || checkable || code.length === length) return undefined;
  return `${one} has ${length} characters, and this has ${code.length}. Copy it again, or ask for a fresh one.`;
}

/** A code as it was typed, made fit to send. Empty where there are no codes. It throws a Problem at the field `udai`. */
export function readCode(typed: string, rules: CodeRules): string {
  if (!hasCodes(rules)) return "";
  const read = transferCode.safeParse(typed);
  const fault = read.success ? faultInCode(read.data, rules) : read.error.issues[0]?.message;
  if (!read.success || fault) throw new Problem(fault ?? `Enter the ${rules.label}.`, { field: "udai" });
  return read.data;
}

export function explainWrongCode({ transferCode: { label, validDays } }: ZonePolicy): string {
  const why = validDays > 0 ? `it is wrong, or more than ${validDays} days old` : "it is wrong, or has been replaced";
  return (
    `The registry does not accept this ${label}: ${why}. ` +
    `Capital letters matter. The present registrar must give the holder a fresh one on request.`
  );
}
