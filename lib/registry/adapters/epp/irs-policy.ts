import { nzPolicy } from "@/lib/registry/adapters/srs/nz-policy";
import { clientLocks, contactRoles } from "@/lib/registry/model";
import type { Abilities, ZonePolicy } from "@/lib/registry/zone-policy";

/** What EPP itself allows, in any zone. */
export const eppAbilities: Abilities = {
  listPortfolio: false,
  readLedger: false,
  readHistory: false,
  editAccount: false,
  holdReference: false,
  inlineContacts: false,
  showOthersContacts: false,
  transferCancelled: false,
  quoteFees: false,
  manageHosts: true,
};

/** The .nz rules as IRS applies them. It does not publish them, and docs/running/going-live.md says which are inferred. */
export const irsPolicy: ZonePolicy = {
  zone: "nz",
  names: nzPolicy.names,
  terms: {
    minMonths: 12,
    maxMonths: 120,
    stepMonths: 12,
    maxMonthsAhead: 120,
    offeredMonths: [12, 24, 36, 60, 120],
    registryKeepsTerm: false,
  },
  atExpiry: "renews",
  graceDays: { registration: 5, renewal: 5, autoRenewal: 45 },
  restoreDays: 90,
  transferLockDays: 5,
  transfers: { waitDays: 0, addsMonths: 0 },
  contacts: {
    roles: [...contactRoles],
    technicalStandIn: "registrant",
    alsoRequired: [],
    text: "unicode",
    postcodeLength: 16,
  },
  nameServers: { min: 2, max: 10, addressesPerFamily: 5, ipv6NeedsIpv4: false },
  ds: nzPolicy.ds,
  transferCode: { label: "authorisation code (UDAI)", length: 16, validDays: 30, checkable: false, plain: true },
  privacy: "domain",
  clientLocks: [...clientLocks],
  askAboutBans: nzPolicy.askAboutBans,
  limits: { namesPerCheck: 10, connections: 300 },
  can: eppAbilities,
  inferred: [
    "names.prohibitedLabels",
    "transferLockDays",
    "nameServers.max",
    "nameServers.addressesPerFamily",
    "ds.max",
    "ds.algorithms",
    "ds.digestTypes",
  ],
};
