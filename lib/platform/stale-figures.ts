// Prices and rates are dated lists, so their forms carry every entry that they were shown.
import type { Transaction } from "./database";
import { spellDate } from "./spell-date";
import { requireUnchanged, type Versioned } from "./stale-edit";

interface FigureEdit {
  subject: string;
  label: string;
  /** What is stored now, oldest first, each under its name in the form's `was`. */
  held: { key: string; from?: Date; figure: number }[];
  wanted: number;
  now: Date;
  spell: (figure: number) => string;
}

/** Stops a form that did not show a figure which is in force or to come, unless that is the one that it sets. */
export async function requireFiguresShown(
  tx: Transaction,
  { was, anyway }: Versioned,
  edit: FigureEdit,
): Promise<void> {
  if (!was || anyway) return;
  const { subject, label, held, wanted, now, spell } = edit;
  const inForce = held.findLastIndex(({ from }) => !from || from <= now);
  const theirs = held
    .filter(({ key, figure }, at) => at >= inForce && figure !== was[key] && figure !== wanted)
    .map(({ from = now, figure }) => ({
      field: `${label} from ${spellDate(from)}`,
      before: null,
      after: spell(figure),
    }));
  await requireUnchanged(tx, subject, theirs);
}
