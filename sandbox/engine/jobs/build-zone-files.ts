import { nzDate } from "@/lib/platform/calendar";
import { groupBy } from "@/lib/platform/lists";
import { loadSharedServers } from "@/sandbox/engine/domains/shared-servers";
import { listFiles, saveFile } from "@/sandbox/engine/files/store";
import { type Delegation, writeZone } from "@/sandbox/engine/files/write-zone";
import type { Domain } from "@/sandbox/engine/model";
import { query, type Transaction } from "@/sandbox/engine/transaction";

type Held = Pick<Domain, "name" | "nameServers" | "dsRecords"> & { delegated: boolean };

/** A file for each zone of every protocol, and for each of their second levels. Gives the run log's details. */
export async function buildZoneFiles(tx: Transaction): Promise<string> {
  const held = await query<Held>(
    tx,
    `SELECT name, name_servers AS "nameServers", ds_records AS "dsRecords",
       delegate AND cancelled_at IS NULL AND NOT server_statuses ? 'serverHold' AS delegated
     FROM domains WHERE valid_to IS NULL ORDER BY name`,
  );
  const shared = await loadSharedServers(tx);
  const delegated = held
    .filter((domain) => domain.delegated)
    .map((domain) => ({ ...domain, nameServers: shared.get(domain.name) ?? domain.nameServers }));
  const exported = await withGlue(
    tx,
    delegated.filter(({ nameServers }) => nameServers.length > 0),
  );
  const byOrigin = groupBy(exported, ({ name }) => name.slice(name.indexOf(".") + 1));

  const serial = await nextSerial(tx);
  const origins: string[] = [];
  for (const zone of tx.allZones) {
    const children = [...zone.openSecondLevels, ...zone.moderatedSecondLevels]
      .sort()
      .map((label) => `${label}.${zone.name}`);
    for (const origin of [zone.name, ...children]) {
      const apex = origin === zone.name ? { children, mirrors: zone.mirrors } : { children: [], mirrors: [] };
      const content = writeZone({ origin, serial, ...apex, delegations: byOrigin.get(origin) ?? [] });
      await saveFile(tx, `${origin}.zone`, content, serial);
      origins.push(origin);
    }
  }
  // The files of a zone that has since been removed.
  await query(tx, "DELETE FROM files WHERE serial < $1", [serial]);

  return [
    `Completed (FILES=${origins.length}, SERIAL=${serial})`,
    `Domains exported = ${exported.length}`,
    `Domains not delegated = ${held.length - delegated.length}`,
    `Domains delegated but with insufficient servers = ${delegated.length - exported.length}`,
    `Domains with DS records = ${exported.filter(({ dsRecords }) => dsRecords.length > 0).length}`,
    ...[...byOrigin].map(([origin, { length }]) => `Domains exported in ${origin} = ${length}`),
    `Total ${held.length}`,
  ].join(", ");
}

/** A domain carries its own servers' addresses, or they belong to host objects under it, which any domain may use. */
async function withGlue(tx: Transaction, domains: readonly Held[]): Promise<Delegation[]> {
  const inUse = new Set(domains.flatMap(({ nameServers }) => nameServers.map(({ host }) => host)));
  const objects = await query<{ host: string; parent: string; address: string }>(
    tx,
    `SELECT name AS host, parent, jsonb_array_elements_text(details->'addresses') AS address
     FROM objects WHERE kind = 'host' AND parent IS NOT NULL ORDER BY name, address`,
  );
  const under = groupBy(
    objects.filter(({ host }) => inUse.has(host)),
    ({ parent }) => parent,
  );
  return domains.map(({ name, nameServers, dsRecords }) => ({
    ...{ name, dsRecords, hosts: nameServers.map(({ host }) => host) },
    glue: [
      ...nameServers.flatMap(({ host, ipv4, ipv6 }) =>
        [ipv4, ipv6].flatMap((address) => (address ? { host, address } : [])),
      ),
      ...(under.get(name) ?? []),
    ],
  }));
}

/** The date and two digits, and always more than the last. */
async function nextSerial(tx: Transaction): Promise<number> {
  const today = Number(nzDate(tx.now).replaceAll("-", "")) * 100;
  return Math.max(today, ...(await listFiles(tx)).map(({ serial }) => (serial ?? 0) + 1));
}
