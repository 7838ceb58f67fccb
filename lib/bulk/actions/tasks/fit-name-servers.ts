import { asciiHost, type NameServersInput, needsGlue, readNameServers } from "@/lib/portfolio/domains/name-servers";
import type { NameServer } from "@/lib/registry/model";
import type { ZonePolicy } from "@/lib/registry/zone-policy";

/** One list of name servers, fitted to a domain: only a host inside it takes glue, and keeps what it has. */
export function nameServersFor(
  wanted: NameServersInput,
  { name, policy }: { name: string; policy: ZonePolicy },
  present: NameServer[] = [],
): NameServer[] {
  const fitted = wanted.map((server) => {
    const host = asciiHost(server.host);
    if (!needsGlue(host, name)) return { host: server.host, addresses: [] };
    const kept = present.find((other) => other.host === host)?.addresses ?? [];
    return { host, addresses: server.addresses.some((address) => address.trim()) ? server.addresses : kept };
  });
  return readNameServers(fitted, name, policy);
}
