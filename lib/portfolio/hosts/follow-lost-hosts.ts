import { audit, portalActor } from "@/lib/platform/audit";
import { cacheDomains } from "@/lib/portfolio/domains/cache-domains";
import { describeNameServers } from "@/lib/portfolio/domains/describe-domain";
import { readDespiteFaults } from "@/lib/portfolio/sync/read-despite-faults";
import type { NameServer } from "@/lib/registry/model";
import type { Portal } from "@/lib/registry/operations/portal";

const PER_READ = 100;

interface Due {
  id: string;
  name: string;
  unicodeName: string;
  nameServers: NameServer[];
  parent: string;
}

async function readSome(portal: Portal, connectionId: string): Promise<number> {
  const { db, clock } = portal;
  const due = await db.$queryRaw<Due[]>`
    SELECT d.id, d.name, d."unicodeName", d."nameServers", l.parent FROM "LostHost" l JOIN "Domain" d ON d.id = l."domainId"
    WHERE d."connectionId" = ${connectionId}::uuid LIMIT ${PER_READ}`;
  if (due.length === 0) return 0;
  const askedAt = clock.real();
  const { records } = await readDespiteFaults(await portal.registries.get(connectionId), [
    ...new Set(due.map(({ name }) => name)),
  ]);
  const at = await clock.now();
  await db.$transaction(async (tx) => {
    await cacheDomains(tx, connectionId, [...records.values()], { askedAt });
    await tx.lostHost.deleteMany({ where: { OR: due.map(({ id, parent }) => ({ domainId: id, parent })) } });
    const events = due.flatMap(({ name, unicodeName, nameServers, parent }) => {
      const [before, after] = [nameServers, records.get(name)?.nameServers ?? nameServers].map(describeNameServers);
      if (before === after) return [];
      return {
        ...{ at, actor: portalActor, event: "domain.refresh", subject: `domain:${name}` },
        summary: `${parent} was released, so the registry took its hosts away from ${unicodeName}`,
        changes: [{ field: "Name servers", before: before ?? null, after: after ?? null }],
      };
    });
    await audit(tx, ...events);
  });
  return due.length;
}

/** The routine, for every connection or `only` one. A registry takes a released domain's hosts from others unasked. */
export async function followLostHosts(portal: Portal, signal: AbortSignal, only?: string): Promise<void> {
  for (const { id } of await portal.db.connection.findMany({ where: { id: only }, select: { id: true } })) {
    while (!signal.aborted && (await readSome(portal, id)) === PER_READ);
  }
}
