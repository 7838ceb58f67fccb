// An edit form carries what it was shown, changes only what the person changed, and says so if somebody got there first.
import { z } from "zod";
import { type Change, changesOf } from "./change";
import type { Transaction } from "./database";
import { Problem } from "./problem";

const shownValue = z.union([z.string().max(400_000), z.number(), z.boolean(), z.array(z.number()).max(100)]).nullish();

export const versionFields = {
  /** The stored values that the form opened on. A caller that was shown nothing leaves it out. */
  was: z.record(z.string().max(50), shownValue).optional(),
  /** Set once the person has been told that somebody else got there first. */
  anyway: z.boolean().optional(),
};

type ShownValue = z.output<typeof shownValue>;
export type Shown = Record<string, ShownValue>;

export type Versioned = z.output<z.ZodObject<typeof versionFields>>;

const RECENT_ENTRIES = 20;
const MAX_QUOTED = 300;

/** The refusal of an edit whose form opened before `theirs` were made. */
export function gotThereFirst(who: string, theirs: Change[]): Problem {
  const quote = (words: string): string => `“${words.length > MAX_QUOTED ? `${words.slice(0, MAX_QUOTED)}…` : words}”`;
  const verb = (field: string): string => (/ (servers|records|days)$/.test(field) ? "are" : "is");
  const what = theirs
    .map(({ field, after }) => `${field} ${verb(field)} now ${after ? quote(after) : "blank"}.`)
    .join(" ");
  return new Problem(`${who} changed this after you opened it. ${what}`, { code: "stale", field: "anyway" });
}

/** Stops an edit whose form opened before `theirs` were made, saying what they were and, if it can, whose. */
export async function requireUnchanged(tx: Transaction, subject: string, theirs: Change[]): Promise<void> {
  if (theirs.length === 0) return;
  const recent = await tx.auditEntry.findMany({ where: { subject }, orderBy: { id: "desc" }, take: RECENT_ENTRIES });
  const isTheirs = (logged: Change): boolean =>
    theirs.some(({ field, after }) => field === logged.field && after === logged.after);
  const entry = recent.find((logged) => changesOf(logged).some(isTheirs));
  throw gotThereFirst(entry?.actorName ?? "Somebody", theirs);
}

export function spellSetting(value: ShownValue): string {
  if (typeof value === "boolean") return value ? "Yes" : "No";
  return [value].flat().join(", ");
}

interface Edit<Values> {
  /** The audit's subject, which tells who else made a change. */
  subject: string;
  /** What is stored now. Read it under a lock. */
  held: Values;
  /** The form's fields, as they were sent. */
  wanted: Partial<Values>;
  labels: Record<keyof Values, string>;
  /** For a field whose stored value is not what a person reads. */
  words?: { [Field in keyof Values]?: (value: Values[Field]) => string };
}

/** What to store: `held`, with the fields that the person changed. Sent twice, an edit finds nothing left to do. */
export async function mergeEdit<Values extends Shown>(
  tx: Transaction,
  { was, anyway }: Versioned,
  { subject, held, wanted, labels, words }: Edit<Values>,
): Promise<Values> {
  if (!was) return { ...held, ...wanted };
  const fields = Object.keys({ ...was, ...wanted }).filter((field) => Object.hasOwn(labels, field));
  const differs = (one: Shown, other: Shown, field: string): boolean =>
    spellSetting(one[field]) !== spellSetting(other[field]);
  const mine = fields.filter((field) => differs(was, wanted, field) && differs(held, wanted, field));
  if (mine.length > 0 && !anyway) {
    const theirs = fields.filter((field) => differs(was, held, field));
    const spell = <Field extends keyof Values>(field: Field): string =>
      words?.[field]?.(held[field]) ?? spellSetting(held[field]);
    const labelOf = (field: keyof Values): string => labels[field];
    const changes = theirs.map((field) => ({ field: labelOf(field), before: null, after: spell(field) || null }));
    await requireUnchanged(tx, subject, changes);
  }
  return { ...held, ...Object.fromEntries(mine.map((field) => [field, wanted[field]])) };
}
