import { describeDomain, type DomainWords } from "@/lib/portfolio/domains/describe-domain";
import type { DomainDetail } from "@/lib/portfolio/domains/get-domain";

type Parts =
  | "name"
  | "unicodeName"
  | "policy"
  | "customerId"
  | "contacts"
  | "nameServers"
  | "hosts"
  | "dsRecords"
  | "delegated"
  | "privacy"
  | "clientLocks";

/** What an edit's dialog is given. */
export interface EditableDomain extends Pick<DomainDetail, Parts> {
  seen: DomainWords;
}

/** Undefined while the registry would refuse any edit, or the reader may make none. */
export function editableDomain(domain: DomainDetail, canWrite: boolean): EditableDomain | undefined {
  if (!canWrite || domain.status !== "active" || domain.lockedAt || domain.transferWaiting) return undefined;
  const { name, unicodeName, policy, customerId, contacts, nameServers, dsRecords, delegated } = domain;
  const parts = { name, unicodeName, policy, customerId, contacts, nameServers, dsRecords, delegated };
  return {
    ...parts,
    hosts: domain.hosts,
    privacy: domain.privacy,
    clientLocks: domain.clientLocks,
    seen: describeDomain(domain),
  };
}
