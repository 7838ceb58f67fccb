import type { Domain } from "@/lib/platform/database";
import type { Whois } from "@/lib/registry/model";

/** How a domain that the registry no longer shows as ours has left, by what anyone may know of its name. */
export function departureOf(
  { registeredAt, status }: Pick<Domain, "registeredAt" | "status">,
  whois: Whois | undefined,
): "transferredOut" | "released" {
  // A transfer keeps the date of registration. A later one means that the name was freed and taken again.
  const moved = whois && (whois.registeredAt ? whois.registeredAt <= registeredAt : status !== "cancelled");
  return moved ? "transferredOut" : "released";
}
