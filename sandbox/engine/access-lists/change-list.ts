import { invalidField } from "@/sandbox/engine/refusal";
import { RegistryRefusal } from "@/sandbox/engine/registry-refusal";
import { query, type Transaction } from "@/sandbox/engine/transaction";
import { checkEntry, type Entry, type ListName } from "./entries";

const MAX_NAME_LENGTH = 255;

interface ListChange {
  /** Unknown only for a list that has no entries and was given none. */
  type?: string;
  sizeChange: number;
}

const isSame = `resource = $1 AND list = $2 AND
  (address, domain_name, registrar_id) IS NOT DISTINCT FROM ($3::inet, $4::text, $5::int)`;

function keyOf({ resource, list }: ListName, { address, domainName, registrarId }: Entry): unknown[] {
  return [resource, list, address, domainName, registrarId];
}

/** An entry that is given twice is added once. */
export async function addEntries(tx: Transaction, name: ListName, given: readonly Entry[]): Promise<ListChange> {
  for (const [field, value] of Object.entries({ resource: name.resource, list: name.list })) {
    if (value.trim() === "" || value.length > MAX_NAME_LENGTH) throw invalidField(value, field);
  }
  const entries = given.map(checkEntry);
  const type = (await typeOf(tx, name)) ?? entries[0]?.type;
  const added = new Set<string | undefined>();
  for (const entry of entries) {
    const { address, domainName, registrarId, comment, effectiveAt = tx.now } = entry;
    if (entry.type !== type) throw new RegistryRefusal("mixed-list", entry.type, type ?? "");
    if (typeof registrarId === "number" && !tx.registrars.has(registrarId)) {
      throw invalidField(registrarId, "registrarId");
    }
    const key = keyOf(name, entry);
    const [held] = await query<{ id: string }>(tx, `SELECT id FROM access_entries WHERE ${isSame}`, key);
    if (held && added.has(held.id)) continue;
    if (held) throw new RegistryRefusal("entry-taken", address ?? domainName ?? registrarId ?? "");
    const [row] = await query<{ id: string }>(
      tx,
      `INSERT INTO access_entries (resource, list, address, domain_name, registrar_id, type, comment, effective_at)
       VALUES ($1, $2, $3, $4, $5, $6, $7, $8) RETURNING id`,
      [...key, type, comment, effectiveAt],
    );
    added.add(row?.id);
  }
  return { type, sizeChange: added.size };
}

/** An entry that the list lacks is passed over. */
export async function removeEntries(tx: Transaction, name: ListName, given: readonly Entry[]): Promise<ListChange> {
  const entries = given.map(checkEntry);
  const type = (await typeOf(tx, name)) ?? entries[0]?.type;
  let sizeChange = 0;
  for (const entry of entries) {
    sizeChange -= (await query(tx, `DELETE FROM access_entries WHERE ${isSame} RETURNING id`, keyOf(name, entry)))
      .length;
  }
  return { type, sizeChange };
}

async function typeOf(tx: Transaction, { resource, list }: ListName): Promise<string | undefined> {
  const sql = "SELECT type FROM access_entries WHERE resource = $1 AND list = $2 LIMIT 1";
  return (await query<{ type: string }>(tx, sql, [resource, list]))[0]?.type;
}
