import { domainToUnicode } from "node:url";
import { ALREADY_EXISTS } from "@/lib/registry/adapters/epp/faults";
import { readAddresses, readName } from "@/lib/registry/adapters/epp/from-wire";
import { dataOf } from "@/lib/registry/adapters/epp/link";
import { isInside } from "@/lib/registry/adapters/epp/objects";
import { Refusal } from "@/lib/registry/adapters/faults";
import { HOST_NOT_MADE, namesAbove } from "@/lib/registry/hosts";
import type { NameServer } from "@/lib/registry/model";
import type * as epp from "@/lib/registry/protocols/epp";
import type { Attempt } from "./attempt";

export function toAddresses(addresses: string[]): epp.IpAddress[] {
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
        ? "The registrar of the domain that it is under must first make it, with its addresses."
        : error.fault.advice,
    });
  }
}

/** A host under another of our domains needs addresses, which only staff can give. */
async function requireNotOurs({ link, objects }: Attempt, host: string): Promise<void> {
  const { openEndings = [], moderatedEndings = [] } = link.policyOf(host)?.names ?? {};
  const endings = [...openEndings, ...moderatedEndings];
  const parent = namesAbove(host).find((name) => endings.includes(name.slice(name.indexOf(".") + 1)));
  if (!parent || !objects.isOurs(await objects.othersDomain(parent))) return;
  throw new Refusal({
    id: HOST_NOT_MADE,
    message: `The name server ${domainToUnicode(host)} does not exist yet.`,
    advice: `Add it, with its addresses, under Hosts, on the page of ${domainToUnicode(parent)}. Then try again.`,
  });
}

/** The command that gives a host just these addresses. Undefined if it has them already. */
export function glueChange(held: epp.Host, addresses: string[]): epp.CommandDraft<"host:update"> | undefined {
  const add = toAddresses(without(addresses, readAddresses(held.addresses)));
  // In the registry's own spelling, in case it compares them as text.
  const remove = held.addresses.filter((address) => without(readAddresses([address]), addresses).length > 0);
  if (add.length + remove.length === 0) return undefined;
  return {
    type: "host:update",
    name: readName(held.name),
    add: add.length > 0 ? { addresses: add } : undefined,
    remove: remove.length > 0 ? { addresses: remove } : undefined,
  };
}

/** The first note stands, since a later try finds the host as an earlier one left it. */
async function noteHost(attempt: Attempt, name: string, addresses: string[] | null): Promise<void> {
  await attempt.note({ hostsBefore: { [name]: addresses, ...attempt.progress.hostsBefore } });
}

/**
 * Makes the host objects that are missing. Those outside the domain come first, and are never undone: another write
 * may be about to use one, and a registry purges those that stay unused.
 */
export async function makeHosts(attempt: Attempt, domainName: string, servers: NameServer[]): Promise<void> {
  const { link, objects } = attempt;
  if (!(await link.supports()).hosts) return;
  for (const server of servers.filter(({ host }) => !isInside(host, domainName))) {
    const { results } = dataOf(await link.ask({ type: "host:check", names: [server.host] }), server.host);
    const isMissing = results.some(({ available, name }) => available && readName(name) === server.host);
    if (!isMissing) continue;
    await requireNotOurs(attempt, server.host);
    await createHost(attempt, server);
  }
  for (const server of servers.filter(({ host }) => isInside(host, domainName))) {
    if (await objects.host(server.host)) continue;
    await noteHost(attempt, server.host, null);
    await createHost(attempt, server);
  }
}

/** Gives the hosts inside the domain their addresses. It takes effect at once, so it comes as late as it can. */
export async function setGlue(attempt: Attempt, domainName: string, servers: NameServer[]): Promise<void> {
  if (!(await attempt.link.supports()).hosts) return;
  for (const { host, addresses } of servers.filter(({ host }) => isInside(host, domainName))) {
    const held = await attempt.objects.host(host);
    const command = held && glueChange(held, addresses);
    if (!command) continue;
    await noteHost(attempt, host, readAddresses(held.addresses));
    await attempt.tell(command);
  }
}
