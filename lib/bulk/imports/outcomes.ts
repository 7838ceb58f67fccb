import type { Change } from "@/lib/platform/change";

interface Meaning {
  /** In a preview, and once it has been run. */
  labels: [string, string];
  /** Somebody has to do something about it. */
  trouble?: boolean;
}

const meanings = {
  broughtIn: { labels: ["To bring in", "Brought in"] },
  transfer: { labels: ["To transfer in", "Transferring"] },
  transferred: { labels: ["Transferred in", "Transferred in"] },
  added: { labels: ["To add", "Added"] },
  moved: { labels: ["To change customer", "Changed customer"] },
  updated: { labels: ["To update", "Updated"] },
  differs: { labels: ["Differs", "Not updated"] },
  alreadyWithUs: { labels: ["Already with us", "Already with us"] },
  repeated: { labels: ["Repeated", "Repeated"] },
  notRegistered: { labels: ["Not registered", "Not registered"], trouble: true },
  needsUdai: { labels: ["Needs a UDAI", "Needs a UDAI"], trouble: true },
  transferFailed: { labels: ["Not transferred", "Not transferred"], trouble: true },
  invalid: { labels: ["Error", "Error"], trouble: true },
  stopped: { labels: ["Not reached", "Not reached"], trouble: true },
} satisfies Record<string, Meaning>;

export type RowOutcome = keyof typeof meanings;

export const rowOutcomes = Object.keys(meanings) as RowOutcome[];

export function isTrouble(outcome: RowOutcome): boolean {
  return "trouble" in meanings[outcome];
}

export function needsAttention(outcome: RowOutcome): boolean {
  return isTrouble(outcome) || outcome === "differs";
}

/** Such as `Phone: blank → +64 4 555 0100`. */
export function spellChange({ field, before, after }: Change): string {
  return `${field}: ${before ?? "blank"} → ${after ?? "blank"}`;
}

export function outcomeLabel(outcome: RowOutcome, applied: boolean): string {
  return meanings[outcome].labels[applied ? 1 : 0];
}

/** What becomes of one row. */
export interface Verdict {
  outcome: RowOutcome;
  detail?: string;
  /** Where the file and our records differ. The row is still imported. */
  warning?: string;
  /** What the row changes of a customer or a domain that we have, or would if it were asked to. */
  changes?: Change[];
  customerId?: string;
  customerName?: string;
  newReference?: string;
  newEmail?: string;
}
