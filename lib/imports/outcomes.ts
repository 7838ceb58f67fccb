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

export function outcomeLabel(outcome: RowOutcome, applied: boolean): string {
  return meanings[outcome].labels[applied ? 1 : 0];
}

/** What becomes of one row. */
export interface Verdict {
  outcome: RowOutcome;
  detail?: string;
  /** Where the file and our records differ. The row is still imported. */
  warning?: string;
  customerId?: string;
  customerName?: string;
  newReference?: string;
  newEmail?: string;
}
