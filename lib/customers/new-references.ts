import { randomInt } from "node:crypto";
import type { Transaction } from "@/lib/platform/database";

/** It may be taken: among a million customers, one in 90 is. */
export function newReference(): string {
  return `C${randomInt(10_000_000, 100_000_000)}`;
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
      SELECT reference FROM "Customer" WHERE reference = ANY(${[...drawn]})`;
    for (const reference of [...used.map((each) => each.reference), ...reserved]) drawn.delete(reference ?? "");
    for (const reference of drawn) references.add(reference);
  }
  return [...references];
}
