import { audit, portalActor } from "@/lib/platform/audit";
import type { Consumer } from "@/lib/platform/events/consume";
import { cacheDomains } from "@/lib/portfolio/domains/cache-domains";
import { describeNameServers } from "@/lib/portfolio/domains/describe-domain";
import { domainLostHost } from "@/lib/portfolio/domains/events";
import { readDespiteFaults } from "@/lib/portfolio/sync/read-despite-faults";
import type { Portal } from "@/lib/registry/operations/portal";
import { isRegistryUnavailable } from "@/lib/registry/registry";
import { storedNameServers } from "@/lib/registry/stored";

/** A registry takes a released domain's hosts from others unasked, so those are read again. */
export const lostHosts: Consumer<{ parent: string }, Portal> = {
  name: "read domains that lost a host",
  of: [domainLostHost],
  isOutage: isRegistryUnavailable,
  async prepare({ db, clock, registries }, events, connectionId) {
    const domains = await db.$queryRaw<{ id: string; name: string; unicodeName: string; nameServers: unknown }[]>`
      SELECT id, name, "unicodeName", "nameServers" FROM "Domain"
      WHERE id = ANY(${events.map(({ subjectId }) => subjectId)}::uuid[])`;
    const askedAt = clock.real();
    const names = domains.map(({ name }) => name);
    const { records } = await readDespiteFaults(await registries.get(connectionId), names);
    const at = await clock.now();
    return async (tx, taken) => {
      await cacheDomains(tx, connectionId, [...records.values()], { askedAt });
      const entries = domains.flatMap(({ id, name, unicodeName, ...row }) => {
        const nameServers = storedNameServers.parse(row.nameServers);
        const [before, after] = [nameServers, records.get(name)?.nameServers ?? nameServers].map(describeNameServers);
        return taken
          .filter(({ subjectId }) => subjectId === id && before !== after)
          .map(({ data }) => ({
            ...{ at, actor: portalActor, event: "domain.refresh", subject: `domain:${name}` },
            summary: `${data.parent} was released, so the registry took its hosts away from ${unicodeName}`,
            changes: [{ field: "Name servers", before: before ?? null, after: after ?? null }],
          }));
      });
      await audit(tx, ...entries);
    };
  },
};
