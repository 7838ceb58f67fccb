import ipaddr from "ipaddr.js";

/** The web server writes this on every request, over whatever the caller sent. */
export const CLIENT_ADDRESS_HEADER = "x-rehita-client";

type Address = ipaddr.IPv4 | ipaddr.IPv6;

/** Some proxies add the caller's port. An IPv4 address that came over an IPv6 socket reads as IPv4. */
function parse(text: string): Address | undefined {
  const bare = text
    .trim()
    .replace(/^\[(.*)\](:\d+)?$/, "$1")
    .replace(/^([\d.]+):\d+$/, "$1")
    .replace(/%.*$/, "");
  return ipaddr.IPv4.isValidFourPartDecimal(bare) || ipaddr.IPv6.isValid(bare) ? ipaddr.process(bare) : undefined;
}

function isAmong(address: Address, proxies: string[]): boolean {
  return proxies.some((proxy) => {
    if (!proxy.includes("/")) return parse(proxy)?.toString() === address.toString();
    const range = ipaddr.parseCIDR(proxy);
    return range[0].kind() === address.kind() && address.match(range);
  });
}

/**
 * Who is calling: the socket's peer, unless that is a named proxy. Each proxy appends its own caller, so the list is
 * read from the right, and nothing beyond the first stranger is believed.
 */
export function findClientAddress(socket: string, forwardedFor: string, trustedProxies: string[]): string {
  const hops = forwardedFor.split(",");
  let client = parse(socket);
  while (client && isAmong(client, trustedProxies)) {
    const earlier = parse(hops.pop() ?? "");
    if (!earlier) break;
    client = earlier;
  }
  return client?.toString() ?? "";
}

/** The address that the web server found for this request. */
export function clientAddress(headers: Pick<Headers, "get">): string {
  return headers.get(CLIENT_ADDRESS_HEADER) ?? "";
}

/** What to count an address's tries under. One IPv6 subscriber has a whole /64 to choose from. */
export function networkOf(address: string): string {
  const parsed = parse(address);
  if (!(parsed instanceof ipaddr.IPv6)) return parsed?.toString() ?? address;
  return `${new ipaddr.IPv6([...parsed.parts.slice(0, 4), 0, 0, 0, 0]).toString()}/64`;
}
