import type { Protocol } from "./model";
import type { ObjectRules } from "./policies/object-rules";

/** Everything that differs between zones. The commands hold no number of their own. */
export interface Zone {
  name: string;
  /** The one service through which it is reached. */
  protocol: Protocol;
  /** Whose calendar its days and months are counted by. */
  timeZone: string;
  /** Absent under the SRS, where a domain holds its own contacts and name servers. */
  objects?: ObjectRules;
  /** It is left out of the Registry Mapping. */
  unpublished?: boolean;
  openSecondLevels: readonly string[];
  /** Only a registrar that is allowed one of these may register under it. */
  moderatedSecondLevels: readonly string[];
  /** Labels that nobody may register directly under the zone, besides the second levels themselves. */
  prohibitedLabels: readonly string[];
  /** Endings that are another spelling of a second level, and not a registration of their own. */
  mirrors: readonly { ending: string; of: string }[];
  /** Allowed besides a to z, digits and the hyphen. */
  extraLetters: string;
  language: string;
  monthlyCents: number;
  maxTermMonths: number;
  /** What the stored term returns to after a registration, a renewal or a transfer. */
  defaultTermMonths: number;
  registrationGraceDays: number;
  renewalGraceDays: number;
  autoRenewalGraceDays: number;
  pendingReleaseDays: number;
  doubleRegistrationDays: number;
  maxNameServers: number;
  maxDsRecords: number;
  dsAlgorithms: readonly number[];
  /** Hexadecimal digits in a digest, by digest type. */
  dsDigestLengths: Readonly<Record<number, number>>;
  transferCode: { alphabet: string; length: number; validDays: number };
}

/** .nz as the SRS ran it. */
export const nzUnderSrs: Zone = {
  name: "nz",
  protocol: "srs",
  timeZone: "Pacific/Auckland",
  openSecondLevels: ["ac", "co", "geek", "gen", "kiwi", "maori", "net", "org", "school"],
  moderatedSecondLevels: ["cri", "govt", "health", "iwi", "mil", "parliament"],
  prohibitedLabels: ["com", "edu", "gov", "government", "nic"],
  mirrors: [{ ending: "xn--mori-qsa.nz", of: "maori.nz" }],
  extraLetters: "āēīōū",
  language: ".NZ LATIN",
  monthlyCents: 150,
  maxTermMonths: 120,
  defaultTermMonths: 1,
  registrationGraceDays: 5,
  renewalGraceDays: 5,
  autoRenewalGraceDays: 5,
  pendingReleaseDays: 90,
  doubleRegistrationDays: 30,
  maxNameServers: 10,
  maxDsRecords: 10,
  dsAlgorithms: [5, 6, 7, 8, 10, 13],
  dsDigestLengths: { 1: 40, 2: 64 },
  transferCode: { alphabet: "abcdefghjkmnpqrstuvwxyzABCDEFGHJKMNPQRSTUVWXYZ23456789", length: 8, validDays: 30 },
};
