// A host that its own domain does not use yet may already serve others, so naming it must not disturb its addresses.
import type { CachedDomain } from "@/lib/portfolio/domains/get-domain";
import { asciiHost, type NameServersInput } from "@/lib/portfolio/domains/name-servers";
import { addressesOf, isSameGlue } from "@/lib/registry/hosts";
import type { DomainRecord, Fault, NameServer } from "@/lib/registry/model";
import { unicodeOf } from "@/lib/registry/names/domain-name";

type Parent = Pick<CachedDomain, "hosts" | "nameServers">;

function spareHosts({ hosts, nameServers }: Parent): NameServer[] {
  return (hosts ?? []).filter(({ host }) => !nameServers.some((server) => server.host === host));
}

/** One that is named with no address keeps those that it has. */
export function withSpareGlue(rows: NameServersInput, parent: Parent): NameServersInput {
  const hosts = spareHosts(parent);
  return rows.map((row) =>
    row.addresses.some((address) => address.trim())
      ? row
      : { ...row, addresses: addressesOf({ hosts }, asciiHost(row.host)) ?? [] },
  );
}

/** Those among `servers` that are meant to stay as they are. */
export function sparesKept(parent: Parent, servers?: NameServer[]): NameServer[] {
  return spareHosts(parent).filter(({ host, addresses }) =>
    isSameGlue(addresses, addressesOf({ hosts: servers }, host)),
  );
}

/** For a precheck: the write would put back addresses that somebody has changed since. */
export function whySpareChanged(found: DomainRecord, kept: NameServer[] = []): Fault | undefined {
  const changed = kept.find(({ host, addresses }) => !isSameGlue(addresses, addressesOf(found, host)));
  return (
    changed && {
      id: "CHANGED_MEANWHILE",
      message: `The host ${unicodeOf(changed.host)} has been changed at the registry since you saw it.`,
      advice: "Your edit was not sent. Look at the host’s addresses, then send it again.",
    }
  );
}
