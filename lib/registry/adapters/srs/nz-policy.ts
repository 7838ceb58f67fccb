import { contactRoles } from "@/lib/registry/model";
import type { ZonePolicy } from "@/lib/registry/zone-policy";

const open = ["co", "net", "org", "kiwi", "maori", "geek", "gen", "ac", "school"];
const moderated = ["cri", "govt", "health", "iwi", "mil", "parliament"];

/** The .nz rules as the SRS applied them. */
export const nzPolicy: ZonePolicy = {
  zone: "nz",
  names: {
    openEndings: ["nz", ...open.map((label) => `${label}.nz`)],
    moderatedEndings: moderated.map((label) => `${label}.nz`),
    endingAliases: { "māori.nz": "maori.nz" },
    prohibitedLabels: ["gov", "government", "com", "edu", "nic", ...open, ...moderated],
    extraLetters: "āēīōū",
    minLength: 1,
    maxLength: 63,
    patterns: [],
  },
  terms: {
    minMonths: 1,
    maxMonths: 120,
    stepMonths: 1,
    maxMonthsAhead: 120,
    offeredMonths: [1, 3, 6, 12, 24, 36, 60, 120],
    registryKeepsTerm: true,
  },
  atExpiry: "followsTerm",
  timeZone: "Pacific/Auckland",
  graceDays: { registration: 5, renewal: 5, autoRenewal: 5 },
  restoreDays: 90,
  transferLockDays: 5,
  transfers: { waitDays: 0, addsMonths: 0 },
  contacts: {
    roles: [...contactRoles],
    technicalStandIn: "registrar",
    alsoRequired: [],
    text: "unicode",
    oneName: true,
    allShown: true,
  },
  nameServers: { min: 1, max: 10, addressesPerFamily: 1, ipv6NeedsIpv4: true },
  ds: { max: 10, algorithms: [5, 6, 7, 8, 10, 13], digestTypes: [1, 2] },
  transferCode: { label: "UDAI", length: 8, validDays: 30, checkable: true, plain: true, followsHolder: true },
  privacy: "contact",
  clientLocks: [],
  askAboutBans: "InternetNZ’s registry support or, for a suspension or a dispute, the Domain Name Commission",
  limits: { namesPerCheck: 100, connections: 8 },
  can: {
    listPortfolio: true,
    readLedger: true,
    readHistory: true,
    editAccount: true,
    holdReference: true,
    inlineContacts: true,
    showOthersContacts: true,
    transferCancelled: true,
    quoteFees: false,
    manageHosts: false,
  },
};
