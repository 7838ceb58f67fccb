const explanations = {
  "invalid-field": "A field has a value that is not allowed",
  "missing-field": "A mandatory field is missing",
  "missing-role": "The registrar lacks the role that this needs",
  "not-a-registrar": "Only an account with the Registrar role may hold domains",
  "unknown-zone": "The name is not in a zone of this registry",
  "malformed-idn": "The name is not a well-formed xn-- name",
  "idn-character": "The name has a character that the zone does not allow",
  "name-prohibited": "The name may not be registered",
  "name-moderated": "The registrar may not hold names under this moderated second level",
  "name-taken": "The name is already registered",
  "domain-locked": "The registry has locked the domain",
  "domain-cancelled": "A cancelled domain must be uncancelled before it is changed",
  "domain-not-cancelled": "The domain is not cancelled",
  "lock-not-allowed": "Only the registry may lock or unlock a domain",
  "cancel-and-renew": "A domain cannot be cancelled and renewed at once",
  "double-cancel": "The registrar has recently cancelled this name in its registration grace period",
  "wrong-code": "The transfer code is wrong for this domain, or has expired",
  "transfer-in-grace": "A domain cannot be transferred in its registration grace period",
  "transfer-of-several": "A transfer must name exactly one domain, with no wildcard",
  "cancelled-transfer-with-changes": "A cancelled domain must be transferred with no other change",
  "handles-outside-transfer": "Contacts are converted to handles only in a transfer",
  "term-too-long": "The term is longer than the maximum",
  "renewal-without-term": "A renewal needs a term",
  "renewal-of-nothing": "A renewal needs a term of at least one month",
  "renewal-too-far": "The renewal would take the expiry further ahead than the maximum term",
  "renewal-too-short": "The term is too short to bring the expiry past today",
  "too-many-name-servers": "There are more name servers than the maximum",
  "duplicate-name-server": "A name server is listed twice",
  "missing-glue": "A name server inside the domain needs an IPv4 address",
  "ipv4-not-allowed": "Only a name server inside the domain may have an IPv4 address",
  "ipv6-not-allowed": "Only a name server inside the domain may have an IPv6 address",
  "ds-without-name-servers": "DS records need name servers",
  "handle-taken": "The handle already exists",
  "no-such-handle": "The handle does not exist",
  "handle-in-use": "The handle is still in use",
  "handle-with-details": "A contact is either a handle or its own details, not both",
  "no-such-message": "There is no such message",
  "already-acknowledged": "The message has already been acknowledged",
  "backward-range": "The date range ends before it starts",
  "bad-wildcard": "The name filter has a character that no name has",
  "too-many-filters": "There are more filters than the maximum",
} as const;

export type Reason = keyof typeof explanations;

/** The registry's no, in no protocol's words. Each protocol maps the reason to an error of its own. */
export class Refusal extends Error {
  override readonly name = "Refusal";

  constructor(
    readonly reason: Reason,
    /** The value at fault, and the dotted path of the field that held it. */
    readonly about: { value?: string | number; field?: string } = {},
  ) {
    super(explanations[reason]);
  }
}
