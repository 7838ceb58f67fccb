import { DAY_MS } from "@/lib/platform/calendar";
import { loadDomains, saveDomains } from "@/sandbox/engine/domains/store";
import { postNotice } from "@/sandbox/engine/messages/notices";
import type { Domain } from "@/sandbox/engine/model";
import { loadObjects, type RegistryObject, removeObject } from "@/sandbox/engine/objects/store";
import type { Scope } from "@/sandbox/engine/scope";
import { query } from "@/sandbox/engine/transaction";

export type Host = RegistryObject<"host">;

/** A host outside every zone is purged once no domain has used it for this long. */
const UNUSED_HOST_DAYS = 90;

export const purgeDate = (tx: Scope): Date => new Date(tx.now.getTime() + UNUSED_HOST_DAYS * DAY_MS);

export const loadHostsUnder = (tx: Scope, domainName: string): Promise<Host[]> =>
  loadObjects(tx, "host", "parent = $1", domainName);

export function loadDomainsOn(tx: Scope, hostName: string, limit?: number): Promise<Domain[]> {
  const where = "origin IS NOT NULL AND name_servers @> $1 AND registrar_id = ANY ($2)";
  return loadDomains(tx, where, [JSON.stringify([{ host: hostName }]), [...tx.registrars.keys()]], limit);
}

export const isHostLinked = async (tx: Scope, { name }: Host): Promise<boolean> =>
  (await loadDomainsOn(tx, name, 1)).length > 0;

/** Gives every domain that uses a host its new name or, with none, takes the host away. */
export async function relinkDomains(tx: Scope, from: string, to?: string): Promise<void> {
  const outcomes = (await loadDomainsOn(tx, from)).map((domain) => {
    const nameServers = domain.nameServers.flatMap(({ host }) => (host !== from ? { host } : to ? { host: to } : []));
    return { domain: { ...domain, nameServers } };
  });
  await saveDomains(tx, outcomes);
}

/** Starts the wait after which these hosts go, if they are then unused. */
export async function noteUnlinked(tx: Scope, hostNames: readonly string[]): Promise<void> {
  if (hostNames.length === 0) return;
  await query(
    tx,
    "UPDATE objects SET purge_at = $3 WHERE protocol = $1 AND kind = 'host' AND name = ANY ($2) AND parent IS NULL",
    [tx.protocol, hostNames, purgeDate(tx)],
  );
}

export async function purgeUnusedHosts(tx: Scope): Promise<void> {
  for (const host of await loadObjects(tx, "host", "purge_at <= $1", tx.now)) {
    if (await isHostLinked(tx, host)) {
      await query(tx, "UPDATE objects SET purge_at = NULL WHERE serial = $1", [host.serial]);
    } else {
      await removeObject(tx, host);
      await postNotice(tx, host.registrarId, `Host ${host.name} has been deleted.`);
    }
  }
}

/** Tells the registrar of each domain that depends on a host under `parent`. */
export async function tellOfDelegation(tx: Scope, parent: string, what: "lost" | "recovered"): Promise<void> {
  for (const host of await loadHostsUnder(tx, parent)) {
    for (const { name, registrarId } of await loadDomainsOn(tx, host.name)) {
      if (name !== parent) await postNotice(tx, registrarId, `Delegation ${what} for ${name}: host ${host.name}.`);
    }
  }
}
