// It runs in the browser too, as addresses are typed.
import ipaddr from "ipaddr.js";
import type { NameServer } from "@/lib/registry/model";

/** RFC 5737, RFC 3849 and RFC 9637. */
const documentation = ["192.0.2.0/24", "198.51.100.0/24", "203.0.113.0/24", "2001:db8::/32", "3fff::/20"].map((range) =>
  ipaddr.parseCIDR(range),
);

const PRIVATE = "a private address";
const RESERVED = "a reserved address";

/** By ipaddr.js's names. Its other ranges are routed on the internet. */
const rangeWords: Record<string, string | undefined> = {
  loopback: "a loopback address",
  private: PRIVATE,
  uniqueLocal: PRIVATE,
  carrierGradeNat: PRIVATE,
  deprecatedSiteLocal: PRIVATE,
  linkLocal: "a link-local address",
  multicast: "a multicast address",
  broadcast: "the broadcast address",
  unspecified: "an unspecified address",
  ipv4Mapped: "an IPv4 address in IPv6 form",
  reserved: RESERVED,
  benchmarking: RESERVED,
  discard: RESERVED,
};

/** What was typed, in its shortest spelling. Undefined if it is no IP address. */
export function spellAddress(typed: string): string | undefined {
  const text = typed.trim().replace(/^\[(.*)\]$/, "$1");
  if (ipaddr.IPv4.isValidFourPartDecimal(text)) return text;
  return ipaddr.IPv6.isValid(text) && !text.includes("%") ? ipaddr.IPv6.parse(text).toRFC5952String() : undefined;
}

function warningOf(text: string): string[] {
  const address = ipaddr.parse(text);
  const isExample = documentation.some((range) => range[0].kind() === address.kind() && address.match(range));
  const what = isExample ? "an address kept for documentation" : rangeWords[address.range()];
  return what ? [`${text} is ${what}, so the internet cannot reach a name server there.`] : [];
}

/** A sentence for each address that cannot work as glue. What is not an address at all is passed over. */
export function addressWarnings(typed: string[]): string[] {
  return [...new Set(typed.flatMap((each) => spellAddress(each) ?? []))].flatMap(warningOf);
}

export function glueWarnings(servers: NameServer[]): string[] {
  return addressWarnings(servers.flatMap(({ addresses }) => addresses));
}
