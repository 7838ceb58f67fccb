import type { NameServer } from "@/sandbox/engine/model";
import { query, type Transaction } from "@/sandbox/engine/transaction";

/**
 * By domain, for one name or for all: the name servers that CORE keeps as shared hosts, and not on the domain.
 * Anyone may make such a host, so its address counts only for the domain that it lies in.
 */
export async function loadSharedServers(tx: Transaction, name?: string): Promise<Map<string, NameServer[]>> {
  const rows = await query<{ name: string; servers: NameServer[] }>(
    tx,
    `SELECT d.name, jsonb_strip_nulls(jsonb_agg(jsonb_build_object('host', host,
              'ipv4', CASE WHEN '.' || host LIKE '%.' || d.name THEN o.fields #>> '{ip-address,0}' END) ORDER BY nth)) AS servers
     FROM core_domains c
       JOIN domains d ON d.name = c.name AND d.valid_to IS NULL AND (d.origin ->> 'serial')::int = c.serial
       CROSS JOIN jsonb_array_elements_text(c.fields -> 'ns-host') WITH ORDINALITY AS listed (handle, nth)
       JOIN core_objects o USING (handle)
       CROSS JOIN LATERAL (SELECT o.fields #>> '{domain-name,0}' AS host) named
     WHERE $1::text IS NULL OR c.name = $1 GROUP BY d.name`,
    [name],
  );
  return new Map(rows.map((row) => [row.name, row.servers]));
}
