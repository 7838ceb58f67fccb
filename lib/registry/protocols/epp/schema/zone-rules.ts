import { atMostOne, exactlyOne, flag, group, many, type Of, one, optional } from "./fields";
import * as v from "./values";

// What the registry leaves out stays out, and the comments give the mapping's defaults.

const period = {
  value: one(".", v.short),
  unit: one("@unit", v.spelt({ years: "y", months: "m", days: "d", hours: "h" })),
};
const zonePeriod = group(period);
export type ZonePeriod = Of<typeof zonePeriod>;

/** A PCRE pattern from another party: never run it without a time limit. */
const regex = group({
  expression: one("expression", v.passage),
  description: optional("description", v.line()),
  language: optional("description/@lang", v.language),
});
export type ZonePattern = Of<typeof regex>;

const range = { min: one("min", v.short), max: optional("max", v.short) };
const closedRange = { min: one("min", v.short), max: one("max", v.short) };
const lengths = { minLength: one("minLength", v.short), maxLength: one("maxLength", v.short) };
const length = group(lengths);
const supportedStatuses = many("supportedStatus/status", v.words);
/** Such as create, renew, transfer or autoRenew. */
const command = one("@command", v.words);

const nameRules = group(
  {
    /** 2 for kea.example, 3 for kea.co.example. */
    level: one("@level", v.integer(2, 65_535)),
    minLength: optional("minLength", v.short),
    maxLength: optional("maxLength", v.short),
    /** False by default. */
    alphanumericStart: optional("alphaNumStart", v.boolean),
    /** False by default. */
    alphanumericEnd: optional("alphaNumEnd", v.boolean),
    /** True by default. */
    aLabelSupported: optional("aLabelSupported", v.boolean),
    /** False by default. */
    uLabelSupported: optional("uLabelSupported", v.boolean),
    pattern: optional("nameRegex", regex),
    reservedNames: many("reservedNames/reservedName", v.line()),
    reservedNamesUri: optional("reservedNames/reservedNameURI", v.uri),
  },
  atMostOne("reservedNames", "reservedNamesUri"),
);

const idn = group({
  idnVersion: optional("idnVersion", v.words),
  idnaVersion: one("idnaVersion", v.words),
  unicodeVersion: one("unicodeVersion", v.words),
  /** Punycode by default. */
  encoding: optional("encoding", v.words),
  /** False by default. */
  commingleAllowed: optional("commingleAllowed", v.boolean),
  languages: many(
    "language",
    group({
      code: one("@code", v.language),
      table: optional("table", v.uri),
      variantStrategy: optional("variantStrategy", v.choice("blocked", "restricted", "open")),
    }),
  ),
});

const contactRole = group({
  role: one("@type", v.choice("admin", "tech", "billing", "custom")),
  name: optional("@name", v.words),
  description: optional("@description", v.words),
  ...range,
});

const term = group(
  {
    command,
    length: optional(
      "length",
      group({ min: one("min", zonePeriod), max: one("max", zonePeriod), default: one("default", zonePeriod) }),
    ),
    serverDecided: flag("serverDecided"),
  },
  exactlyOne("length", "serverDecided"),
);

const algorithms = many("alg", v.words);
const dnssec = group(
  {
    dsRecords: optional(
      "dsDataInterface",
      group({ ...closedRange, algorithms, digestTypes: many("digestType", v.words) }),
    ),
    keys: optional(
      "keyDataInterface",
      group({ ...closedRange, flags: many("flags", v.short), protocols: many("protocol", v.byte), algorithms }),
    ),
    maxSignatureLife: one(
      "maxSigLife",
      group({
        /** False by default. */
        clientDefined: optional("clientDefined", v.boolean),
        default: optional("default", v.int),
        min: optional("min", v.int),
        max: optional("max", v.int),
      }),
    ),
    /** False by default. */
    urgent: optional("urgent", v.boolean),
  },
  exactlyOne("dsRecords", "keys"),
);

export const domainRules = group({
  names: many("domainName", nameRules, 1),
  idn: optional("idn", idn),
  /** False by default. */
  premiumSupported: optional("premiumSupport", v.boolean),
  /** True by default. */
  contactsSupported: optional("contactsSupported", v.boolean),
  contacts: many("contact", contactRole),
  nameServers: one("ns", group(range)),
  childHosts: optional("childHost", group(range)),
  periods: many("period", term),
  exceedMaxExpiry: many(
    "exceedMaxExDate",
    group({ command, action: one(".", v.choice("fail", "clip", "disableRenewal")) }),
  ),
  transferHoldPeriod: one("transferHoldPeriod", zonePeriod),
  gracePeriods: many("gracePeriod", group({ command, ...period })),
  redemption: optional(
    "rgp",
    group({
      redemptionPeriod: one("redemptionPeriod", zonePeriod),
      pendingRestore: one("pendingRestore", zonePeriod),
      pendingDelete: one("pendingDelete", zonePeriod),
    }),
  ),
  dnssec: optional("dnssec", dnssec),
  maxCheck: one("maxCheckDomain", v.short),
  supportedStatuses,
  authCodePattern: optional("authInfoRegex", regex),
  /** autoRenew by default. */
  expiryPolicy: optional("expiryPolicy", v.choice("autoRenew", "autoDelete", "autoExpire", "autoParked")),
  /** False by default. */
  nullAuthCodeSupported: optional("nullAuthInfoSupported", v.boolean),
  /** objects by default. */
  hostModel: optional("hostModelSupported", v.spelt({ objects: "hostObj", attributes: "hostAttr" })),
});

const addresses = { minAddresses: one("minIP", v.short), maxAddresses: one("maxIP", v.short) };
/** False by default. */
const uniqueAddressesRequired = optional("uniqueIpAddressesRequired", v.boolean);
const sharePolicy = optional("sharePolicy", v.choice("perZone", "perSystem"));

export const hostRules = group({
  internal: one("internal", group({ ...addresses, sharePolicy, uniqueAddressesRequired })),
  external: one(
    "external",
    group({
      ...addresses,
      sharePolicy: optional("sharePolicy", v.choice("perRegistrar", "perZone", "perSystem")),
      uniqueAddressesRequired,
    }),
  ),
  namePattern: optional("nameRegex", regex),
  maxCheck: optional("maxCheckHost", v.short),
  supportedStatuses,
  invalidAddresses: many("invalidIP", v.uri),
});

const postalRules = group({
  localPattern: optional("locCharRegex", regex),
  name: one("name", length),
  organisation: one("org", length),
  street: one(
    "address/street",
    group({ ...lengths, minLines: one("minEntry", v.short), maxLines: one("maxEntry", v.short) }),
  ),
  city: one("address/city", length),
  region: one("address/sp", length),
  postcode: one("address/pc", length),
  /** False by default. */
  phoneRequired: optional("voiceRequired", v.boolean),
  phoneExtension: optional("voiceExt", length),
  faxExtension: optional("faxExt", length),
  emailPattern: optional("emailRegex", regex),
});

export const contactRules = group({
  idPattern: optional("contactIdRegex", regex),
  idPrefix: optional("contactIdPrefix", v.words),
  sharePolicy,
  postalForms: one(
    "postalInfoTypeSupport",
    v.spelt({
      local: "loc",
      international: "int",
      either: "locOrInt",
      both: "locAndInt",
      internationalAndOptionalLocal: "intOptLoc",
      localAndOptionalInternational: "locOptInt",
    }),
  ),
  postalInfo: one("postalInfo", postalRules),
  maxCheck: one("maxCheckContact", v.short),
  authCodePattern: optional("authInfoRegex", regex),
  /** False by default. */
  disclosureSupported: optional("clientDisclosureSupported", v.boolean),
  supportedStatuses,
  transferHoldPeriod: optional("transferHoldPeriod", zonePeriod),
  /** True by default. */
  privacyContactSupported: optional("privacyContactSupported", v.boolean),
  /** True by default. */
  proxyContactSupported: optional("proxyContactSupported", v.boolean),
});
