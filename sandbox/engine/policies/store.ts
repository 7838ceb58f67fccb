import { loadDomains, saveDomains } from "@/sandbox/engine/domains/store";
import { Refusal } from "@/sandbox/engine/refusal";
import { query, type Transaction } from "@/sandbox/engine/transaction";
import type { Zone } from "@/sandbox/engine/zones";

export async function loadStoredZones(tx: Pick<Transaction, "client">): Promise<Zone[]> {
  return (await query<{ rules: Zone }>(tx, "SELECT rules FROM zones ORDER BY name")).map(({ rules }) => rules);
}

/** By zone. Only the protocol that published a policy can read it. */
export async function loadPublished(tx: Transaction): Promise<Map<string, string>> {
  const sql = "SELECT name, published FROM zones WHERE name = ANY ($1) ORDER BY name";
  const rows = await query<{ name: string; published: string }>(tx, sql, [tx.zones.map(({ name }) => name)]);
  return new Map(rows.map(({ name, published }) => [name, published]));
}

/** The zone, of any protocol, that is this name or lies above or below it. */
export function overlappingZone(zones: readonly Zone[], name: string): Zone | undefined {
  return zones.find((zone) => `.${name}`.endsWith(`.${zone.name}`) || zone.name.endsWith(`.${name}`));
}

export async function saveZone(tx: Transaction, zone: Zone, published: string): Promise<void> {
  await query(tx, "INSERT INTO zones VALUES ($1, $2, $3) ON CONFLICT (name) DO UPDATE SET rules = $2, published = $3", [
    zone.name,
    zone,
    published,
  ]);
  // When these are next due depends on the rules, so they are saved again under the new ones.
  const waiting = await loadDomains(tx, "name LIKE $1 AND (cancelled_at IS NOT NULL OR locked_at IS NOT NULL)", [
    `%.${zone.name}`,
  ]);
  await saveDomains(
    { ...tx, zones: [zone] },
    waiting.map((domain) => ({ domain })),
  );
}

export async function deleteZone(tx: Transaction, name: string): Promise<void> {
  if ((await loadDomains(tx, "name LIKE $1", [`%.${name}`], 1)).length > 0) {
    throw new Refusal("zone-in-use", { value: name });
  }
  await query(tx, "DELETE FROM zones WHERE name = $1", [name]);
}
