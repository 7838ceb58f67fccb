import { randomInt } from "node:crypto";
import type { Transaction } from "@/lib/platform/database";

/** It may be taken: among a million customers, one in 90 is. */
export function newReference(): string {
  return `C${randomInt(10_000_000, 100_000_000)}`;
}

export function isMadeUp(reference: string): boolean {
  return /^C[1-9]\d{7}$/.test(reference);
}

/** All different, and none of them a customer's or reserved. */
export async function unusedReferences(
  tx: Transaction,
  count: number,
  reserved: (string | null)[],
  draw = newReference,
): Promise<string[]> {
  const references = new Set<string>();
  while (references.size < count) {
    const drawn = new Set(Array.from({ length: count - references.size }, draw));
    const used = await tx.$queryRaw<{ reference: string }[]>`
      SELECT reference FROM "Customer" WHERE lower(reference) = ANY(${[...drawn].map((each) => each.toLowerCase())})`;
    const taken = new Set([...used.map((each) => each.reference), ...reserved].map((each) => each?.toLowerCase()));
    for (const reference of drawn) if (!taken.has(reference.toLowerCase())) references.add(reference);
  }
  return [...references];
}
