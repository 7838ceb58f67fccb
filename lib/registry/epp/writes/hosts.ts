import type * as epp from "@/lib/protocols/epp";
import { ALREADY_EXISTS, Refusal } from "@/lib/registry/epp/faults";
import { readAddresses, readName } from "@/lib/registry/epp/from-wire";
import { dataOf } from "@/lib/registry/epp/link";
import { isInside } from "@/lib/registry/epp/objects";
import type { NameServer } from "@/lib/registry/model";
import type { Attempt } from "./attempt";

function toAddresses(addresses: string[]): epp.IpAddress[] {
  return addresses.map((address) => ({ address, version: address.includes(":") ? "v6" : "v4" }));
}

export function without<Item>(items: Item[], others: Item[]): Item[] {
  const keys = new Set(others.map((other) => JSON.stringify(other)));
  return items.filter((item) => !keys.has(JSON.stringify(item)));
}

/** As a domain's command names them: by their host objects, or whole where the registry has none. */
export function toHosts(
  servers: NameServer[],
  hasHostObjects: boolean,
): { nameServers: string[] } | { hostAttributes: epp.Domain["hostAttributes"] } {
  if (hasHostObjects) return { nameServers: servers.map(({ host }) => host) };
  return { hostAttributes: servers.map(({ host, addresses }) => ({ name: host, addresses: toAddresses(addresses) })) };
}

async function createHost(attempt: Attempt, { host, addresses }: NameServer): Promise<void> {
  try {
    await attempt.tell({ type: "host:create", name: host, addresses: toAddresses(addresses) }, [ALREADY_EXISTS]);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    const needsParent = addresses.length === 0 && attempt.link.policyOf(host);
    throw new Refusal({
      ...error.fault,
      message: `The name server ${host} could not be added. ${error.fault.message}`,
      advice: needsParent
        ? "It must first be a name server of its own domain, with its addresses. Only that domain's registrar can do that."
        : error.fault.advice,
    });
  }
}

/** Makes the host objects that are missing, and gives those inside the domain their addresses. */
export async function ensureHosts(attempt: Attempt, domainName: string, servers: NameServer[]): Promise<void> {
  const { link, objects } = attempt;
  if (!(await link.supports()).hosts) return;
  for (const server of servers) {
    const { host: name, addresses } = server;
    if (!isInside(name, domainName)) {
      const { results } = dataOf(await link.ask({ type: "host:check", names: [name] }), name);
      if (results.some((result) => result.available && readName(result.name) === name))
        await createHost(attempt, server);
      continue;
    }
    const held = await objects.host(name);
    if (!held) {
      await createHost(attempt, server);
      continue;
    }
    const add = toAddresses(without(addresses, readAddresses(held.addresses)));
    // In the registry's own spelling, in case it compares them as text.
    const remove = held.addresses.filter((address) => without(readAddresses([address]), addresses).length > 0);
    if (add.length + remove.length === 0) continue;
    await attempt.tell({
      type: "host:update",
      name,
      add: add.length > 0 ? { addresses: add } : undefined,
      remove: remove.length > 0 ? { addresses: remove } : undefined,
    });
  }
}
