// Reading from a registry that gives one object at a time.
import { severalAtOnce } from "@/lib/platform/lists";
import type { RegistryPortfolio, Slice } from "@/lib/registry/portfolio";

const nothingListed = <Row>(): Promise<Slice<Row>> => Promise.resolve({ keys: [], records: new Map(), more: false });

/** It lists nothing that we hold, and keeps no history. */
export const unlistedPortfolio: RegistryPortfolio = {
  countHoldings: () => Promise.resolve(undefined),
  listDomains: nothingListed,
  listHandles: nothingListed,
  readHistory: () => Promise.resolve([]),
};

/** Each key is asked for once, and one that finds nothing is left out. */
export async function readEach<Found>(
  keys: string[],
  atOnce: number,
  read: (key: string) => Promise<Found | undefined>,
): Promise<Map<string, Found>> {
  const found = await severalAtOnce([...new Set(keys)], atOnce, async (key) => [key, await read(key)] as const);
  return new Map(found.flatMap(([key, value]) => (value ? [[key, value] as const] : [])));
}
