import type { NameServer } from "./model";
import type { Write } from "./writes";

export type HostWrite = Extract<Write, { host: string }>;

/** A name server is under one of our domains, and nobody has made it yet. */
export const HOST_NOT_MADE = "HOST_NOT_MADE";

interface WithHosts {
  hosts?: NameServer[] | null;
}

export function isHostWrite(write: Write): write is HostWrite {
  return "host" in write;
}

/** A host's name, then each name that it is under, short of the top level. */
export function namesAbove(host: string): string[] {
  const labels = host.split(".");
  return labels.slice(0, -1).map((_, from) => labels.slice(from).join("."));
}

/** Undefined if the domain has no such host under it. */
export function addressesOf({ hosts }: WithHosts, host: string): string[] | undefined {
  return hosts?.find((each) => each.host === host)?.addresses;
}

/** In any order. Undefined stands for a host that does not exist. */
export function isSameGlue(one: string[] | undefined, other: string[] | undefined): boolean {
  return one?.toSorted().join() === other?.toSorted().join();
}

/** Whether a host with these addresses, or no host, is as the write would leave it. */
export function leavesHostWith(write: HostWrite, addresses: string[] | undefined): boolean {
  return isSameGlue(addresses, write.type === "deleteHost" ? undefined : write.addresses);
}

/** The name servers and hosts that a write gives addresses to. */
export function glueIn(write: Write): NameServer[] {
  if (write.type === "createDomain") return write.nameServers;
  if (write.type === "updateDomain") return write.changes.nameServers ?? [];
  return "addresses" in write ? [write] : [];
}
