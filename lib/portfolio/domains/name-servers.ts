import ipaddr from "ipaddr.js";
import { toASCII } from "tr46";
import { z } from "zod";
import { Problem } from "@/lib/platform/problem";
import { spellCount } from "@/lib/platform/spell-count";
import { spellAddress } from "@/lib/portfolio/hosts/glue-warnings";
import type { NameServer } from "@/lib/registry/model";
import { hostIn } from "@/lib/registry/names/domain-name";
import { isInferred } from "@/lib/registry/names/inferred-rules";
import type { ZonePolicy } from "@/lib/registry/zone-policy";

export const addressesInput = z
  .array(z.string().max(100, "This is too long for an IP address."), "Enter a list of IP addresses.")
  .max(20, "That is far more addresses than a registry allows.");

/** Blank rows and blank addresses are passed over, so a form may send its rows as they stand. */
export const nameServersInput = z
  .array(
    z.object({
      host: z.string("Enter the name server's host name.").max(2_000),
      addresses: addressesInput.default([]),
    }),
  )
  .max(100, "That is far more name servers than a registry allows.");

export type NameServersInput = z.output<typeof nameServersInput>;

const hostName = /^(?=.{1,253}$)([a-z0-9]([a-z0-9-]{0,61}[a-z0-9])?\.)+[a-z][a-z0-9-]{0,61}[a-z0-9]$/;

export function needsGlue(host: string, domainName: string): boolean {
  return host === domainName || host.endsWith(`.${domainName}`);
}

/** The xn-- form of whatever was typed. Empty if it has none. */
export function asciiHost(typed: string): string {
  return toASCII(hostIn(typed)) ?? "";
}

export function readHostName(typed: string, field: string, example = "ns1.example.net"): string {
  const host = asciiHost(typed);
  if (hostName.test(host)) return host;
  const what = ipaddr.isValid(typed.trim()) ? "A name server goes by its name, not its address." : "";
  throw new Problem(`${what} Enter a host name, such as ${example}.`.trim(), { field });
}

function readAddress(typed: string, field: string): string {
  const address = spellAddress(typed);
  if (address) return address;
  throw new Problem(`${typed.trim()} is not an IP address. One looks like 192.0.2.53 or 2001:db8::53.`, { field });
}

/** Checks a host's addresses, which were typed in the list `field`. */
export function readGlue(
  host: string,
  typed: string[],
  domainName: string,
  policy: ZonePolicy,
  field: string,
): string[] {
  const addresses = new Set(
    typed.flatMap((address, index) => (address.trim() ? [readAddress(address, `${field}.${index}`)] : [])),
  );
  const v6 = [...addresses].filter((address) => address.includes(":"));
  const v4 = [...addresses].filter((address) => !address.includes(":"));
  const refuse = (message: string): Problem => new Problem(message, { field: `${field}.0` });
  const { addressesPerFamily: most, ipv6NeedsIpv4, ipv4Only } = policy.nameServers;

  if (!needsGlue(host, domainName)) {
    if (addresses.size > 0) throw refuse(`${host} is outside this domain, so it takes no address. Remove it.`);
  } else if (addresses.size === 0) {
    throw refuse(`${host} is inside this domain, so it needs its IP address (glue).`);
  } else if (ipv4Only && (v6.length > 0 || v4.length > most)) {
    throw refuse(`The registry keeps ${most} IPv4 address for a name server, and no IPv6.`);
  } else if (ipv6NeedsIpv4 && v4.length === 0) {
    throw refuse(`The registry needs an IPv4 address for ${host}, beside the IPv6 one.`);
  } else if (Math.max(v4.length, v6.length) > most && !isInferred(policy, "nameServers.addressesPerFamily")) {
    throw refuse(
      `The registry keeps at most ${most} IPv4 and ${spellCount(most, "IPv6 address", "IPv6 addresses")} for a name server.`,
    );
  }
  return [...v4, ...v6];
}

/** Checks name servers against the zone's rules. `domainName` is the xn-- form. */
export function readNameServers(rows: NameServersInput, domainName: string, policy: ZonePolicy): NameServer[] {
  const servers: NameServer[] = [];
  for (const [index, row] of rows.entries()) {
    if (![row.host, ...row.addresses].some((text) => text.trim())) continue;
    const field = `nameServers.${index}.host`;
    const host = readHostName(row.host, field);
    if (servers.some((server) => server.host === host)) throw new Problem(`${host} is listed twice.`, { field });
    if (servers.length === policy.nameServers.max && !isInferred(policy, "nameServers.max")) {
      throw new Problem(`A domain may have at most ${policy.nameServers.max} name servers.`, { field });
    }
    servers.push({
      host,
      addresses: readGlue(host, row.addresses, domainName, policy, `nameServers.${index}.addresses`),
    });
  }
  const { min } = policy.nameServers;
  if (servers.length > 0 && servers.length < min && !isInferred(policy, "nameServers.min")) {
    const field = `nameServers.${Math.max(
      0,
      rows.findIndex(({ host }) => !host.trim()),
    )}.host`;
    throw new Problem(`A .${policy.zone} domain needs at least ${min} name servers, or none at all.`, {
      code: "too-few-name-servers",
      field,
    });
  }
  return servers;
}
