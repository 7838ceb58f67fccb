import { spellList, spellNumber } from "@/lib/platform/spell-count";
import type { HostUsers } from "./find-host-users";

/** A sentence for each set of domains, such as "ns1.kea.nz and ns2.kea.nz are name servers of tui.nz and 4 more." */
export function describeHostUsers(users: HostUsers[]): string[] {
  const hostsOf = new Map<string, string[]>();
  for (const { host, count, domains } of users) {
    const more = count > domains.length ? [`${spellNumber(count - domains.length)} more`] : [];
    const served = spellList([...domains.map(({ unicodeName }) => unicodeName), ...more]);
    hostsOf.set(served, [...(hostsOf.get(served) ?? []), host]);
  }
  return [...hostsOf].map(
    ([served, hosts]) =>
      `${spellList(hosts)} ${hosts.length > 1 ? "are name servers" : "is a name server"} of ${served}.`,
  );
}

export const HOSTS_STOP = "A cancelled domain’s hosts stop working, which can take those domains off the air.";

/** The whole warning, or undefined when no other domain would be touched. */
export function warnOfHostUsers(users: HostUsers[]): string | undefined {
  return users.length > 0 ? [...describeHostUsers(users), HOSTS_STOP].join(" ") : undefined;
}
