import { nzUnderSrs, type Zone } from "@/sandbox/engine/zones";
import { clientStatuses } from "./object-rules";

const YEARLY_CENTS = 2200;
const years = { min: 12, max: 120, step: 12, byDefault: 12 };

/** .nz as IRS runs it. Its names are those of the SRS, and it also takes the DS values that InternetNZ's client lists. */
export const nzUnderIrs: Zone = {
  ...nzUnderSrs,
  protocol: "epp",
  timeZone: "UTC",
  monthlyCents: Math.round(YEARLY_CENTS / 12),
  defaultTermMonths: 12,
  autoRenewalGraceDays: 45,
  doubleRegistrationDays: 0,
  transferCode: { ...nzUnderSrs.transferCode, length: 16 },
  dsAlgorithms: [...nzUnderSrs.dsAlgorithms, 14, 15, 16],
  dsDigestLengths: { ...nzUnderSrs.dsDigestLengths, 4: 96 },
  objects: {
    label: { min: 1, max: 63 },
    terms: { create: years, renew: years, transfer: { ...years, max: 12, byDefault: 0 } },
    yearlyCents: YEARLY_CENTS,
    renewsAtExpiry: true,
    pendingDeleteDays: 2,
    // IRS needs the report. How long it waits for one is not published.
    restoreReportDays: 5,
    transferLockDays: 5,
    transferWaitDays: 0,
    transferGraceDays: 0,
    detailsTransfers: false,
    requiredRoles: ["registrant", "admin", "technical"],
    optionalRoles: ["billing"],
    postalForms: [["loc"]],
    contactsNeedPhone: false,
    minNameServers: 2,
    mayBeUndelegated: true,
    hostAddresses: { min: 1, max: 13 },
    hostsNeedParent: true,
    codePattern: "^[A-Za-z0-9-]{16}$",
    clientStatuses,
    offersPrivacy: true,
    perCheck: { domains: 15, hosts: 15, contacts: 15 },
  },
};
