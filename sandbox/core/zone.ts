import { nzUnderSrs, type Zone } from "@/sandbox/engine/zones";

const YEARLY_CENTS = 1200;
const years = { min: 12, max: 120, step: 12, byDefault: 12 };

/** The specification leaves a zone's periods and prices open, so these are the sandbox's own. */
export const testUnderCore: Zone = {
  name: "test",
  protocol: "core",
  timeZone: "UTC",
  openSecondLevels: [],
  moderatedSecondLevels: [],
  prohibitedLabels: [],
  mirrors: [],
  extraLetters: "",
  language: "",
  monthlyCents: YEARLY_CENTS / 12,
  maxTermMonths: 120,
  defaultTermMonths: 12,
  registrationGraceDays: 0,
  renewalGraceDays: 0,
  autoRenewalGraceDays: 0,
  // For this long a domain is "expired", and can still be renewed.
  pendingReleaseDays: 30,
  doubleRegistrationDays: 0,
  maxNameServers: 12,
  maxDsRecords: 0,
  dsAlgorithms: [],
  dsDigestLengths: {},
  transferCode: nzUnderSrs.transferCode,
  objects: {
    label: { min: 1, max: 63 },
    terms: { create: years, renew: years, transfer: { ...years, max: 12, byDefault: 0 } },
    yearlyCents: YEARLY_CENTS,
    renewsAtExpiry: false,
    pendingDeleteDays: 0,
    transferLockDays: 0,
    transferWaitDays: 5,
    transferGraceDays: 0,
    detailsTransfers: true,
    // CORE's contacts and hosts are shared among registrars and known by number, so objects.ts has their rules.
    requiredRoles: [],
    optionalRoles: [],
    postalForms: [],
    contactsNeedPhone: false,
    minNameServers: 0,
    mayBeUndelegated: true,
    hostAddresses: { min: 0, max: 1 },
    hostsNeedParent: false,
    codePattern: "",
    clientStatuses: ["clientHold"],
    offersPrivacy: false,
    perCheck: { domains: 1, hosts: 1, contacts: 1 },
  },
};
