import { nzUnderSrs, type Zone } from "@/sandbox/engine/zones";

export const MAX_REQUEST_BYTES = 1_000_000;

/** A parameter that the registry acts on. Each is a whole number. */
interface Rule {
  byDefault: number;
  least: number;
  most: number;
  /** What it changes in a zone that the SRS serves. */
  set?: (value: number, zone: Zone) => Partial<Zone>;
}

type NumericField = { [Field in keyof Zone]-?: Zone[Field] extends number ? Field : never }[keyof Zone];

function zoneRule(least: number, most: number, ...fields: [NumericField, ...NumericField[]]): Rule {
  return {
    ...{ byDefault: nzUnderSrs[fields[0]], least, most },
    set: (value) => Object.fromEntries(fields.map((field) => [field, value])),
  };
}

/** The first seven have the real registry's names. Periods are in days. */
export const rules = {
  "Registration Grace Period": zoneRule(0, 28, "registrationGraceDays"),
  "Renewal Grace Period": zoneRule(0, 28, "renewalGraceDays", "autoRenewalGraceDays"),
  "Pending Release Period": zoneRule(0, 3650, "pendingReleaseDays"),
  "Double Registration Period": zoneRule(0, 3650, "doubleRegistrationDays"),
  "Maximum Billing Term": zoneRule(1, 1200, "maxTermMonths"),
  "Maximum Domain Name Servers": zoneRule(1, 99, "maxNameServers"),
  // Never so small that the request to raise it again would be refused.
  "Maximum Message Size": { byDefault: MAX_REQUEST_BYTES, least: 10_000, most: MAX_REQUEST_BYTES },
  "Maximum DS Records": zoneRule(0, 99, "maxDsRecords"),
  "UDAI Validity Period": {
    ...{ byDefault: nzUnderSrs.transferCode.validDays, least: 1, most: 3650 },
    set: (validDays, zone) => ({ transferCode: { ...zone.transferCode, validDays } }),
  },
  "Unused Handle Period": { byDefault: 30, least: 0, most: 3650 },
  "Whois Queries Per Minute": { byDefault: 60, least: 1, most: 100_000 },
} satisfies Record<string, Rule>;

export type RuleName = keyof typeof rules;

export const ruleNamed = (name: string): Rule | undefined =>
  Object.hasOwn(rules, name) ? rules[name as RuleName] : undefined;
