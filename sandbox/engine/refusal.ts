const explanations = {
  "invalid-field": "A field has a value that is not allowed",
  "missing-field": "A mandatory field is missing",
  "missing-role": "The registrar lacks the role that this needs",
  "not-a-registrar": "Only an account with the Registrar role may hold domains",
  "unknown-zone": "The name is not in a zone of this registry",
  "malformed-idn": "The name is not a well-formed xn-- name",
  "idn-character": "The name has a character that the zone does not allow",
  "name-prohibited": "The name may not be registered",
  "name-moderated": "The registrar may not hold names under this second level",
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

/** Given only in zones whose contacts and hosts are objects, so never over the SRS. */
const objectExplanations = {
  "no-such-domain": "The domain does not exist",
  "no-such-contact": "The contact does not exist",
  "no-such-host": "The host does not exist",
  "contact-taken": "The contact already exists",
  "host-taken": "The host already exists",
  "id-reserved": "Only the registry may give a contact this id",
  "not-the-sponsor": "The object belongs to another registrar",
  "object-in-use": "A domain uses the object",
  "status-prohibits": "A status of the object forbids this",
  "status-not-allowed": "A registrar may not set this status",
  "already-listed": "What is to be added is already there",
  "not-listed": "What is to be removed is not there",
  "label-not-allowed": "The name breaks the zone's rules for names",
  "term-not-offered": "The zone does not offer a term of this many months",
  "expiry-mismatch": "The domain expires on another date",
  "past-redemption": "The redemption period has ended",
  "no-restore-pending": "No restore of the domain is waiting for a report",
  "code-not-allowed": "The authorisation code breaks the zone's rules for codes",
  "privacy-not-offered": "The zone does not offer privacy",
  "missing-contact": "The domain needs a contact in this role",
  "too-many-contacts": "The domain cannot have another contact in this role",
  "postal-form": "The zone does not take an address in this form (int or loc)",
  "not-ascii": "An int address must be in ASCII",
  "too-few-name-servers": "There are fewer name servers than the minimum",
  "no-parent-domain": "The host lies under a name that is not registered",
  "glue-not-allowed": "Only a host inside one of the registry's zones may have addresses",
  "too-few-addresses": "The host has fewer addresses than the minimum",
  "too-many-addresses": "The host has more addresses than the maximum",
  "already-the-sponsor": "The registrar already holds the domain",
  "transfer-pending": "A transfer of the domain is already waiting",
  "no-transfer-pending": "No transfer of the domain is waiting",
  "not-that-party": "That is for another party to the transfer",
  "fee-not-agreed": "The name has a premium price, which must be agreed to",
  "fee-too-low": "The price is more than the fee that was agreed to",
  "zone-in-use": "The zone still has domains",
} as const;

const allExplanations = { ...explanations, ...objectExplanations };

export type Reason = keyof typeof explanations;
export type ObjectReason = keyof typeof objectExplanations;

/** The registry's no, in no protocol's words. Each protocol maps the reason to an error of its own. */
export class Refusal extends Error {
  override readonly name = "Refusal";

  constructor(
    readonly reason: Reason | ObjectReason,
    /** The value at fault, and the dotted path of the field that held it. */
    readonly about: { value?: string | number; field?: string } = {},
  ) {
    super(allExplanations[reason]);
  }
}

export function invalidField(value: Refusal["about"]["value"], field: string | undefined): Refusal {
  return new Refusal("invalid-field", { value, field });
}

/** Its words, and then what it is about. */
export function spellRefusal({ message, about }: Refusal): string {
  const subject = [about.field, about.value].filter((part) => part !== undefined).join(": ");
  return message + (subject && ` (${subject})`);
}
