import { Refusal } from "@/sandbox/engine/refusal";

export interface ListChange<Item> {
  add?: readonly Item[];
  remove?: readonly Item[];
}

/** Removes, and then adds. Removing what is absent, or adding what is there, is refused. */
export function changeList<Item>(
  before: readonly Item[],
  { add = [], remove = [] }: ListChange<Item> = {},
  keyOf: (item: Item) => string = String,
): Item[] {
  const items = new Map(before.map((item) => [keyOf(item), item]));
  for (const item of remove) {
    if (!items.delete(keyOf(item))) throw new Refusal("not-listed", { value: keyOf(item) });
  }
  for (const item of add) {
    if (items.has(keyOf(item))) throw new Refusal("already-listed", { value: keyOf(item) });
    items.set(keyOf(item), item);
  }
  return [...items.values()];
}

export function requireNoStatus({ statuses }: { statuses: readonly string[] }, status: string): void {
  if (statuses.includes(status)) throw new Refusal("status-prohibits", { value: status });
}

/** The statuses after an update. One that lifts the ban on updates may make its other changes too. */
export function changeStatuses(
  before: { statuses: readonly string[] },
  allowed: readonly string[],
  change: ListChange<string> = {},
): string[] {
  if (!change.remove?.includes("clientUpdateProhibited")) requireNoStatus(before, "clientUpdateProhibited");
  const stray = change.add?.find((status) => !allowed.includes(status));
  if (stray) throw new Refusal("status-not-allowed", { value: stray });
  return changeList(before.statuses, change);
}
