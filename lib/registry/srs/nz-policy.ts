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
  },
  terms: {
    minMonths: 1,
    maxMonths: 120,
    stepMonths: 1,
    maxMonthsAhead: 120,
    offeredMonths: [1, 3, 6, 12, 24, 36, 60, 120],
    registryKeepsTerm: true,
  },
  graceDays: { registration: 5, renewal: 5, autoRenewal: 5 },
  restoreDays: 90,
  transferLockDays: 5,
  nameServers: { max: 10, addressesPerFamily: 1, ipv6NeedsIpv4: true },
  ds: { max: 10, algorithms: [5, 6, 7, 8, 10, 13], digestTypes: [1, 2] },
  transferCode: { label: "UDAI", length: 8, validDays: 30, checkable: true },
  privacy: "contact",
};
