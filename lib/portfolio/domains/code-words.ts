import type { ZonePolicy } from "@/lib/registry/zone-policy";

export type CodeRules = ZonePolicy["transferCode"];

/** Without codes, a transfer rests on the losing registrar's answer alone. */
export function hasCodes({ length }: CodeRules): boolean {
  return length > 0;
}

/** "a UDAI", or "an authorisation code". An initial U is read as "you". */
export function aCode(label: string): string {
  return `${/^[aeio]/i.test(label) ? "an" : "a"} ${label}`;
}

export function capitalise(words: string): string {
  return words.charAt(0).toUpperCase() + words.slice(1);
}

/** A sentence, or nothing for a code that does not lapse. */
export function describeCodeLife({ validDays }: CodeRules): string {
  return validDays > 0 ? `It lasts ${validDays} days.` : "";
}
