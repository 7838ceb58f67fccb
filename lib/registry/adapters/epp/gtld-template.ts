import { plainNames, type ZonePolicy } from "@/lib/registry/zone-policy";
import { irsPolicy } from "./irs-policy";

/** What most gTLDs do. No registry has vouched for any of it, so an admin checks it against the registry's manual. */
export function gtldTemplate(zone: string): ZonePolicy {
  return {
    zone,
    isTemplate: true,
    names: { ...plainNames(zone), anyLetters: false },
    terms: irsPolicy.terms,
    atExpiry: "renews",
    graceDays: { registration: 5, renewal: 5, autoRenewal: 45 },
    restoreDays: 30,
    transferLockDays: 60,
    transfers: { waitDays: 5, addsMonths: 12 },
    contacts: irsPolicy.contacts,
    nameServers: { min: 2, max: 13, addressesPerFamily: 6, ipv6NeedsIpv4: false },
    ds: { max: 8, algorithms: [8, 10, 13, 14, 15, 16], digestTypes: [2, 4] },
    transferCode: { label: "authorisation code", length: 16, validDays: 0, checkable: false, needsSymbol: true },
    privacy: "none",
    clientLocks: irsPolicy.clientLocks,
    limits: { namesPerCheck: 5, connections: 4 },
    can: { ...irsPolicy.can, quoteFees: true },
    inferred: [
      "transferLockDays",
      "nameServers.min",
      "nameServers.max",
      "nameServers.addressesPerFamily",
      "ds.max",
      "ds.algorithms",
      "ds.digestTypes",
    ],
  };
}
