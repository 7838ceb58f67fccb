import type { BridgeStep } from "@/lib/platform/database";

export type Remedy = "charge" | "credit" | "match" | "writeOff";

interface StepFacts {
  label: string;
  meaning: string;
  /** How it can be settled. A step with none needs no person. */
  remedies: Remedy[];
}

/** In the order of the bridge. */
export const steps: Record<BridgeStep, StepFacts> = {
  margin: {
    label: "Margin on matched lines",
    meaning: "The registry billed what was expected, and the customer was charged for it.",
    remedies: [],
  },
  inGrace: {
    label: "Still in grace",
    meaning: "Matched, but a cancellation could yet undo it on both sides.",
    remedies: [],
  },
  refunded: {
    label: "Refunded on both sides",
    meaning: "The registry withdrew or credited its line, and the customer was credited.",
    remedies: [],
  },
  timing: {
    label: "Timing across the month’s end",
    meaning: "Matched, but the other half is in another month.",
    remedies: [],
  },
  awaited: {
    label: "Too new to judge",
    meaning: "One ledger has not caught up with the other. A fetch, or the month’s statement, usually clears it.",
    remedies: [],
  },
  notCharged: {
    label: "Paid to the registry, not charged",
    meaning: "The registry billed you, and no customer was charged.",
    remedies: ["charge", "match", "writeOff"],
  },
  absent: {
    label: "Charged, but absent at the registry",
    meaning: "A customer was charged, and the registry has no line for it.",
    remedies: ["credit", "match", "writeOff"],
  },
  different: {
    label: "A different amount or term",
    meaning: "The registry’s line differs from the term that was sold, or from your wholesale price.",
    remedies: ["charge", "credit", "writeOff"],
  },
  duplicate: {
    label: "A duplicate",
    meaning: "One side has the same period twice.",
    remedies: ["credit", "match", "writeOff"],
  },
  refundNotPassedOn: {
    label: "A refund not passed on",
    meaning: "The registry gave money back, and the customer was not credited.",
    remedies: ["credit", "match", "writeOff"],
  },
  noCustomer: {
    label: "A domain with no customer",
    meaning: "The registry billed you, and there was nobody to charge.",
    remedies: ["charge", "match", "writeOff"],
  },
  belowCost: {
    label: "Sold below cost",
    meaning: "The customer was charged less than the registry billed.",
    remedies: ["charge", "writeOff"],
  },
  settled: {
    label: "Settled by hand",
    meaning: "Exceptions that a person has decided, and the charges and credits that they made.",
    remedies: [],
  },
  adjustment: {
    label: "Manual adjustments",
    meaning: "Charges and credits of your own, which have no line at the registry.",
    remedies: [],
  },
};

export const stepNames = Object.keys(steps) as BridgeStep[];

export const remedyLabels: Record<Remedy, string> = {
  charge: "Charge",
  credit: "Credit",
  match: "Match by hand",
  writeOff: "Write off",
};

export const remedyNames = Object.keys(remedyLabels) as Remedy[];

export function needsPerson(step: BridgeStep): boolean {
  return steps[step].remedies.length > 0;
}
