import { sumOf } from "@/lib/platform/lists";
import { formatCents } from "@/lib/platform/money";
import type { Totals } from "./read-bridge";

function add(cases: Totals[]): Totals {
  const sum = (side: keyof Totals): number => sumOf(cases, (each) => each[side]);
  return { registryCents: sum("registryCents"), oursCents: sum("oursCents") };
}

/** Such as "$22.00 billed with $40.00 credited". */
export function describeMatch(cases: Totals[]): string {
  const { registryCents, oursCents } = add(cases);
  const theirs = `${formatCents(Math.abs(registryCents))} ${registryCents < 0 ? "refunded by the registry" : "billed"}`;
  return `${theirs} with ${formatCents(Math.abs(oursCents))} ${oursCents < 0 ? "credited" : "charged"}`;
}

/** A bill is offset by a charge, and a refund by a credit. Undefined if these are. */
export function whyNoOffset(cases: Totals[]): string | undefined {
  const { registryCents, oursCents } = add(cases);
  if (Math.sign(registryCents) === Math.sign(oursCents)) return undefined;
  const gap = formatCents(Math.abs(oursCents - registryCents));
  const result = oursCents < registryCents ? `leaves you ${gap} out of pocket` : `leaves ${gap} with you`;
  return `These do not offset: matching ${describeMatch(cases)} ${result}.`;
}
