import type { SrsError } from "@/lib/registry/protocols/srs";
import { type ObjectReason, type Reason, Refusal } from "@/sandbox/engine/refusal";
import { type RegistryReason, RegistryRefusal } from "@/sandbox/engine/registry-refusal";

const errorIds: Record<Reason, string> & Partial<Record<ObjectReason, never>> = {
  "invalid-field": "INVALID_FIELD",
  "missing-field": "MISSING_MANDATORY_FIELD",
  "missing-role": "PERMISSION_DENIED",
  "not-a-registrar": "DOMAIN_ASSIGNED_TO_NON_REGISTRAR",
  "unknown-zone": "INVALID_CCTLD",
  "malformed-idn": "IDN_MALFORMED_DOMAINNAME",
  "idn-character": "IDN_INVALID_CHARACTER",
  "name-prohibited": "DOMAIN_BLOCKED",
  "name-moderated": "MODERATED_DOMAIN_VIOLATION",
  "name-taken": "DOMAIN_ALREADY_EXISTS",
  "domain-locked": "DOMAIN_LOCKED",
  "domain-cancelled": "DOMAIN_INACTIVE",
  "domain-not-cancelled": "DOMAIN_IS_NOT_CANCELLED",
  "lock-not-allowed": "LOCK_ATTEMPT",
  "cancel-and-renew": "DOMAIN_CANCEL_AND_RENEW",
  "double-cancel": "DOUBLE_CANCEL_ATTEMPT",
  "wrong-code": "UDAI_DOMAIN_MISMATCH",
  "transfer-in-grace": "TRANSFER_WITHIN_GRACE_PERIOD",
  "transfer-of-several": "MULTIPLE_DOMAIN_TRANSFER",
  "cancelled-transfer-with-changes": "CANCELLED_TRANSFER_WITH_UPDATE",
  "handles-outside-transfer": "CONVERT_TO_HANDLES_ONLY_FOR_TRANSFER",
  "term-too-long": "TERM_EXCEEDS_MAX",
  "renewal-without-term": "RENEW_REQUIRES_TERM",
  "renewal-of-nothing": "ZERO_TERM_RENEW",
  "renewal-too-far": "RENEWAL_EXCEEDS_MAX",
  "renewal-too-short": "INSUFFICIENT_TERM_FOR_RENEW",
  "too-many-name-servers": "NAMESERVERS_EXCEEDED_MAX",
  "duplicate-name-server": "NAME_SERVER_DUPLICATION",
  "missing-glue": "SELF_SERVING_DNS_VIOLATION",
  "ipv4-not-allowed": "IP4ADDR_NOT_ALLOWED",
  "ipv6-not-allowed": "IP6ADDR_NOT_ALLOWED",
  "ds-without-name-servers": "INVALID_FIELDSET",
  "handle-taken": "HANDLE_ALREADY_EXISTS",
  "no-such-handle": "HANDLE_DOES_NOT_EXIST",
  "handle-in-use": "HANDLE_IN_USE",
  "handle-with-details": "HANDLE_ID_WITH_CONTACT_FIELDS",
  "no-such-message": "MESSAGE_DOES_NOT_EXIST",
  "already-acknowledged": "ALREADY_ACKED_MESSAGE",
  "backward-range": "INVALID_DATE_RANGE",
  "bad-wildcard": "INVALID_WILDCARD_IN_DOMAINNAMEFILTER",
  "too-many-filters": "NUMBER_OF_FILTERS_EXCEEDS_MAX",
};

const registryErrorIds: Record<RegistryReason, string> = {
  "registrar-taken": "INVALID_FIELD",
  "handle-on-new-registrar": "HANDLE_ID_ON_REGISTRAR_CREATE",
  "role-in-use": "REMOVING_REGISTRAR_ROLE",
  "registry-shut-out": "INVALID_FIELDSET",
  "not-the-manager": "OWNERSHIP_RESTRICTION",
  "expiry-in-past": "BILLED_UNTIL_IN_PAST",
  "expiry-too-far": "BILLED_UNTIL_TOO_FAR_IN_FUTURE",
  "price-in-past": "PAST_EFFECTIVE_DATE",
  "parameter-taken": "INVALID_FIELD",
  "no-such-parameter": "INVALID_FIELD",
  "parameter-out-of-range": "INVALID_FIELD",
  "bad-address": "INVALID_ADDRESS",
  "bad-address-filter": "INVALID_ADDRESS_FILTER",
  "bad-list-entry": "INVALID_FIELDSET",
  "mixed-list": "INVALID_FIELDSET",
  "entry-taken": "LIST_ENTRY_ALREADY_EXISTS",
  "schedule-taken": "JOB_ALREADY_EXISTS",
  "no-such-schedule": "JOB_UNKNOWN",
  "no-such-job": "JOB_UNKNOWN",
  "first-run-in-past": "FIRST_RUNTIME_PAST",
  "final-run-before-first": "FINAL_RUNTIME_BEFORE_FIRST_RUNTIME",
  "frequency-too-short": "FREQUENCY_TOO_SMALL",
};

/** Any other id has INVALID_REQUEST_ERROR. */
const hints: Record<string, string[]> = {
  MALFORMED_REQUEST_ERROR: ["ACTION_ID_ALREADY_USED", "INVALID_FIELD"],
  TEMPORARY_SERVER_ERROR: ["CONSENT_ERROR", "SYSTEM_ERROR", "SYSTEM_OFFLINE", "SYSTEM_READONLY"],
  UNKNOWN_ERROR_HINT: [
    "CONVERT_TO_HANDLES_ONLY_FOR_TRANSFER",
    "DOMAIN_ASSIGNED_TO_NON_REGISTRAR",
    "HANDLE_IN_USE",
    "MESSAGE_DOES_NOT_EXIST",
  ],
};

/** Where the SRS's name for a field is more than the engine's with a capital. */
const fieldNames: Record<string, string> = {
  registrant: "RegistrantContact",
  admin: "AdminContact",
  technical: "TechnicalContact",
  publicContact: "RegistrarPublicContact",
  registryContact: "RegistrarSRSContact",
  defaultTechnical: "DefaultTechnicalContact",
  line1: "Address1",
  line2: "Address2",
  postcode: "PostalCode",
  country: "CountryCode",
  phoneCountry: "Phone/CountryCode",
  phoneArea: "Phone/AreaCode",
  phoneNumber: "Phone/LocalNumber",
  faxCountry: "Fax/CountryCode",
  faxArea: "Fax/AreaCode",
  faxNumber: "Fax/LocalNumber",
  accountRef: "AccRef",
  code: "UDAI",
  host: "FQDN",
  ipv4: "IP4Addr",
  ipv6: "IP6Addr",
  dsRecords: "DNSSEC",
};

/** A refusal that belongs to the SRS protocol, and to none of the engine's rules. */
export class SrsRefusal extends Error {
  override readonly name = "SrsRefusal";

  constructor(
    readonly id: string,
    description: string,
    readonly details: string[] = [],
  ) {
    super(description);
  }
}

export type AnyRefusal = Refusal | RegistryRefusal | SrsRefusal;

export const isRefusal = (error: unknown): error is AnyRefusal =>
  error instanceof Refusal || error instanceof RegistryRefusal || error instanceof SrsRefusal;

function idOf(refusal: AnyRefusal): string {
  if (refusal instanceof Refusal) return errorIds[refusal.reason] ?? "SYSTEM_ERROR";
  return refusal instanceof RegistryRefusal ? registryErrorIds[refusal.reason] : refusal.id;
}

export function toSrsError(refusal: AnyRefusal): SrsError {
  const id = idOf(refusal);
  return {
    ErrorId: id,
    Severity: "err",
    Hint: Object.keys(hints).find((hint) => hints[hint]?.includes(id)) ?? "INVALID_REQUEST_ERROR",
    Description: refusal.message,
    ErrorDetails: refusal instanceof Refusal ? detailsOf(refusal) : refusal.details,
  };
}

/** The value, and then the field. */
function detailsOf({ about: { value, field } }: Refusal): string[] {
  const path = field?.split(".").map((part) => fieldNames[part] ?? part.charAt(0).toUpperCase() + part.slice(1));
  return [value?.toString(), path?.join("/")].filter((detail) => detail !== undefined);
}
