import { Conditions, requireFewFilters } from "@/sandbox/engine/queries/conditions";
import { RegistryRefusal } from "@/sandbox/engine/registry-refusal";
import { query, type Transaction } from "@/sandbox/engine/transaction";
import { type AccessList, type Entry, isNetwork, type ListName } from "./entries";

/** An entry must pass every filter, and within a filter any one value. */
interface ListFilter extends Partial<ListName> {
  type?: string;
  /** Each finds the networks that contain it. */
  addresses?: readonly string[];
  domainNames?: readonly string[];
  registrarIds?: readonly number[];
}

/** The lists that have an entry that matches, each with only those entries. */
export async function findLists(tx: Transaction, filter: ListFilter): Promise<AccessList[]> {
  const { domainNames = [], registrarIds } = filter;
  const addresses = filter.addresses?.map((address) => address.trim());
  requireFewFilters(addresses ?? []);
  requireFewFilters(registrarIds ?? []);
  const bad = addresses?.find((address) => !isNetwork(address));
  if (bad !== undefined) throw new RegistryRefusal("bad-address-filter", bad);

  const where = new Conditions();
  where.add(
    where.equals("resource", filter.resource),
    where.equals("list", filter.list),
    where.equals("type", filter.type),
    addresses && `address >>= ANY (${where.bind(addresses)}::inet[])`,
    where.namesLike("domain_name", domainNames),
    registrarIds && `registrar_id = ANY (${where.bind(registrarIds)})`,
  );
  const rows = await query<Entry & ListName & { type: string }>(
    tx,
    `SELECT resource, list, type, address, domain_name AS "domainName", registrar_id AS "registrarId", comment,
            effective_at AS "effectiveAt"
     FROM access_entries WHERE ${where.sql} ORDER BY resource, list, id`,
    where.values,
  );
  const lists: AccessList[] = [];
  for (const { resource, list, type, ...entry } of rows) {
    const last = lists.at(-1);
    if (last?.resource === resource && last.list === list) last.entries.push(entry);
    else lists.push({ resource, list, type, entries: [entry] });
  }
  return lists;
}
