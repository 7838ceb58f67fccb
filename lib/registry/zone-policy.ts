/** A zone's rules, as data. Forms and validation follow it, so it must stay fit to send to a browser. */
export interface ZonePolicy {
  /** The top level, such as "nz". */
  zone: string;
  names: {
    /** Where anyone may register, in the order to offer them. */
    openEndings: string[];
    /** Where only a designated registrar may. */
    moderatedEndings: string[];
    /** Endings that are another spelling of one above. */
    endingAliases: Record<string, string>;
    /** Not to be had directly under the top level, with or without macrons. */
    prohibitedLabels: string[];
    /** Allowed beside a to z, digits and the hyphen. */
    extraLetters: string;
  };
  terms: {
    minMonths: number;
    maxMonths: number;
    stepMonths: number;
    /** How far ahead of today a renewal may put the expiry. */
    maxMonthsAhead: number;
    /** The ones to put in a menu. */
    offeredMonths: number[];
    /** The registry keeps the length of the next automatic renewal, and forgets it after each one. */
    registryKeepsTerm: boolean;
  };
  /** Cancelling within these many days undoes the charge. */
  graceDays: { registration: number; renewal: number; autoRenewal: number };
  /** For how long a cancelled name can be restored. */
  restoreDays: number;
  /** A new name cannot move for these many days. */
  transferLockDays: number;
  nameServers: { max: number; addressesPerFamily: number; ipv6NeedsIpv4: boolean };
  ds: { max: number; algorithms: number[]; digestTypes: number[] };
  transferCode: { label: string; length: number; validDays: number; checkable: boolean };
  privacy: "contact" | "none";
}
