import { invalidField } from "@/sandbox/engine/refusal";
import type { Transaction } from "@/sandbox/engine/transaction";

/** Each must be a second level of one of the registry's zones, or the zone itself. */
export function checkSecondLevels(tx: Transaction, given: readonly string[]): string[] {
  const known = tx.zones.flatMap(({ name, openSecondLevels, moderatedSecondLevels }) => [
    name,
    ...[...openSecondLevels, ...moderatedSecondLevels].map((label) => `${label}.${name}`),
  ]);
  const stranger = given.find((name) => !known.includes(name));
  if (stranger !== undefined) throw invalidField(stranger, "SecondLD");
  return [...new Set(given)].sort();
}
