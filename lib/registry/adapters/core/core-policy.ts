import { contactRoles } from "@/lib/registry/model";
import { plainNames, type ZonePolicy } from "@/lib/registry/zone-policy";

/** For how long an expired domain can still be renewed. The specification leaves that open. */
export const EXPIRED_DAYS = 30;

/** What the protocol allows, with the sandbox's periods. docs/reference/core-srsp.md says which rules are inferred. */
export const corePolicy: ZonePolicy = {
  zone: "test",
  names: plainNames("test"),
  terms: {
    minMonths: 12,
    maxMonths: 120,
    stepMonths: 12,
    maxMonthsAhead: 120,
    offeredMonths: [12, 24, 36, 60, 120],
    registryKeepsTerm: false,
  },
  atExpiry: "lapses",
  graceDays: { registration: 0, renewal: 0, autoRenewal: 0 },
  restoreDays: 0,
  transferLockDays: 0,
  transfers: { waitDays: 5, addsMonths: 0 },
  contacts: {
    roles: [...contactRoles],
    technicalStandIn: "registrant",
    alsoRequired: ["zone"],
    text: "ascii",
    registryGivesIds: true,
  },
  nameServers: { min: 1, max: 12, addressesPerFamily: 1, ipv6NeedsIpv4: true, ipv4Only: true },
  ds: { max: 0, algorithms: [], digestTypes: [] },
  transferCode: { label: "transfer code", length: 0, validDays: 0, checkable: false },
  privacy: "none",
  clientLocks: [],
  limits: { namesPerCheck: 1, connections: 1 },
  can: {
    listPortfolio: false,
    readLedger: true,
    readHistory: false,
    editAccount: false,
    holdReference: false,
    inlineContacts: false,
    showOthersContacts: true,
    transferCancelled: false,
    quoteFees: false,
    // A CORE host is under no domain, cannot be found by its name, and may share that name with others.
    manageHosts: false,
  },
};
