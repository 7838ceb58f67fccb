import { isIPv4 } from "node:net";
import type { DsRecord } from "@/sandbox/engine/model";

/** Under .invalid, so that they lie outside every zone and can never be real. */
const REGISTRY_SERVERS = ["ns1.sandbox.invalid", "ns2.sandbox.invalid"];
const TTL = 86_400;
/** Refresh, retry, expire, and how long a missing name is remembered. */
const SOA_TIMERS = "900 300 604800 3600";

export interface Delegation {
  name: string;
  hosts: readonly string[];
  dsRecords: readonly DsRecord[];
  glue: readonly { host: string; address: string }[];
}

interface ZoneContents {
  origin: string;
  serial: number;
  /** The second levels, which have files of their own on the same servers. */
  children: readonly string[];
  mirrors: readonly { ending: string; of: string }[];
  delegations: readonly Delegation[];
}

/** A master file, by RFC 1035. Every name is absolute. */
export function writeZone({ origin, serial, children, mirrors, delegations }: ZoneContents): string {
  const record = (owner: string, type: string, data: string): string => `${owner}.\tIN\t${type}\t${data}\n`;
  const servers = (owner: string, hosts: readonly string[]): string[] =>
    hosts.map((host) => record(owner, "NS", `${host}.`));
  return [
    `$ORIGIN ${origin}.\n$TTL ${TTL}\n`,
    record(origin, "SOA", `${REGISTRY_SERVERS[0]}. hostmaster.sandbox.invalid. ${serial} ${SOA_TIMERS}`),
    ...[origin, ...children].flatMap((owner) => servers(owner, REGISTRY_SERVERS)),
    ...mirrors.map(({ ending, of }) => record(ending, "DNAME", `${of}.`)),
    ...delegations.flatMap(({ name, hosts, dsRecords, glue }) => [
      ...servers(name, hosts),
      ...dsRecords.map((ds) => record(name, "DS", `${ds.keyTag} ${ds.algorithm} ${ds.digestType} ${ds.digest}`)),
      ...glue.map(({ host, address }) => record(host, isIPv4(address) ? "A" : "AAAA", address)),
    ]),
  ].join("");
}
