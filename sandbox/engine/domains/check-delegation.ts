import { isIPv4, isIPv6 } from "node:net";
import ipaddr from "ipaddr.js";
import type { DsRecord, NameServer } from "@/sandbox/engine/model";
import { invalidField, Refusal } from "@/sandbox/engine/refusal";
import type { Zone } from "@/sandbox/engine/zones";
import { isHostLabel } from "./names";

const MAX_HOST_LENGTH = 253;
const MAX_KEY_TAG = 65_535;

export function checkNameServers(zone: Zone, domainName: string, given: readonly NameServer[]): NameServer[] {
  if (given.length > zone.maxNameServers) throw new Refusal("too-many-name-servers", { value: zone.maxNameServers });
  const servers = given.map((server) => checkNameServer(domainName, server));
  const repeated = firstRepeat(servers.map(({ host }) => host));
  if (repeated) throw new Refusal("duplicate-name-server", { value: repeated });
  return servers;
}

export function checkDsRecords(zone: Zone, given: readonly DsRecord[]): DsRecord[] {
  if (given.length > zone.maxDsRecords) throw invalidField(given.length, "dsRecords");
  const records = given.map(({ keyTag, algorithm, digestType, digest: text }) => {
    const digest = text.trim().toUpperCase();
    const length = zone.dsDigestLengths[digestType];
    if (!Number.isInteger(keyTag) || keyTag < 0 || keyTag > MAX_KEY_TAG) throw invalidField(keyTag, "keyTag");
    if (!zone.dsAlgorithms.includes(algorithm)) throw invalidField(algorithm, "algorithm");
    if (length === undefined) throw invalidField(digestType, "digestType");
    if (digest.length !== length || !/^[0-9A-F]+$/.test(digest)) throw invalidField(text, "digest");
    return { keyTag, algorithm, digestType, digest };
  });
  const repeated = firstRepeat(records.map((record) => Object.values(record).join(" ")));
  if (repeated) throw invalidField(repeated, "dsRecords");
  return records;
}

/** One spelling for each IPv6 address. Anything else is left as it is. */
export const canonicalIpv6 = (text: string): string =>
  ipaddr.IPv6.isValid(text) ? ipaddr.IPv6.parse(text).toRFC5952String() : text;

/** Gives the spelling under which a host's name is stored. */
export function checkHostName(text: string): string {
  const host = text.trim().toLowerCase().replace(/\.$/, "");
  const labels = host.split(".");
  if (host.length > MAX_HOST_LENGTH || labels.length < 2 || !labels.every(isHostLabel) || isIPv4(host)) {
    throw invalidField(text, "host");
  }
  return host;
}

function checkNameServer(domainName: string, { host: text, ipv4, ipv6 }: NameServer): NameServer {
  const host = checkHostName(text);
  if (host !== domainName && !host.endsWith(`.${domainName}`)) {
    if (ipv4) throw new Refusal("ipv4-not-allowed", { value: host });
    if (ipv6) throw new Refusal("ipv6-not-allowed", { value: host });
    return { host };
  }
  if (!ipv4) throw new Refusal("missing-glue", { value: host });
  if (!isIPv4(ipv4)) throw invalidField(ipv4, "ipv4");
  if (ipv6 && (!isIPv6(ipv6) || ipv6.includes("%"))) throw invalidField(ipv6, "ipv6");
  return { host, ipv4, ...(ipv6 && { ipv6: canonicalIpv6(ipv6) }) };
}

const firstRepeat = (items: string[]): string | undefined => items.find((item, index) => items.indexOf(item) < index);
