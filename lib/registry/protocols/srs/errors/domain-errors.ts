import { failed } from "./advice";

/** The registry's rules for names, terms, transfers, name servers and contacts. */
export const domainErrors = {
  DOMAIN_ALREADY_EXISTS: failed(
    "This name is already registered.",
    "Choose another name, or transfer it with its UDAI.",
  ),
  DOMAIN_BLOCKED: failed("This name is barred from registration.", "Choose another name."),
  INVALID_CCTLD: failed("This name is not under .nz.", "Check its ending."),
  MODERATED_DOMAIN_VIOLATION: failed(
    "We may not hold names in this moderated second level.",
    "Apply to its moderator, or choose an open second level.",
  ),
  IDN_NOT_ALLOWED: failed("Macrons are not allowed in this name.", "Use the name without them."),
  IDN_INVALID_CHARACTER: failed(
    "The name has a character that .nz does not allow.",
    "Use only a to z, digits, hyphens and ā, ē, ī, ō, ū.",
  ),
  IDN_INVALID_DOMAINNAME: failed("The name's xn-- form is not valid.", "Type the name again with its macrons."),
  IDN_INVALID_UNICODE: failed("The name's Unicode form is not valid.", "Type the name again with its macrons."),
  IDN_MALFORMED_DOMAINNAME: failed("The name's xn-- form cannot be decoded.", "Type the name again with its macrons."),
  IDN_UNDEFINED_UNICODE: failed("An xn-- name needs its Unicode form too.", "Add DomainNameUnicode."),
  IDN_DOMAINNAME_MISMATCH: failed(
    "The xn-- form does not match the Unicode form.",
    "Make both forms spell the same name.",
  ),
  IDN_UNICODE_MISMATCH: failed(
    "The Unicode form does not match the xn-- form.",
    "Make both forms spell the same name.",
  ),
  DOMAIN_INACTIVE: failed("The domain is cancelled, so it cannot be changed.", "Uncancel it first."),
  DOMAIN_IS_NOT_CANCELLED: failed("The domain is not cancelled.", "Refresh it to see its present state."),
  DOMAIN_CANCEL_AND_RENEW: failed("A domain cannot be cancelled and renewed at once.", "Choose one."),
  DOUBLE_CANCEL_ATTEMPT: failed(
    "This name has been cancelled once already.",
    "Refresh it. If it was registered again, cancel after its grace period.",
  ),
  DOMAIN_LOCKED: failed("The registry has locked this domain.", "Ask the registry about the lock."),
  LOCK_ATTEMPT: failed("Only the registry may lock or unlock a domain.", "Ask the registry to do it."),
  TERM_EXCEEDS_MAX: failed("The term is longer than the registry allows.", "Choose 120 months or fewer."),
  RENEWAL_EXCEEDS_MAX: failed("This renewal would put the expiry more than ten years ahead.", "Choose a shorter term."),
  RENEW_REQUIRES_TERM: failed("A renewal needs a term.", "Give the number of months."),
  ZERO_TERM_RENEW: failed("A renewal cannot be for no time.", "Choose at least one month."),
  INSUFFICIENT_TERM_FOR_RENEW: failed("The term is too short to bring the domain up to date.", "Choose a longer term."),
  RENEW_NOT_REQUIRED: failed("The domain is not due for renewal.", "Check its expiry date."),
  UDAI_DOMAIN_MISMATCH: failed(
    "That is not this domain's UDAI, or it has expired.",
    "Check its capitals, or ask the current provider for a fresh one.",
  ),
  TRANSFER_WITHIN_GRACE_PERIOD: failed(
    "A domain cannot be transferred in its first five days.",
    "Try again after that.",
  ),
  MULTIPLE_DOMAIN_TRANSFER: failed("A transfer can name only one domain.", "Transfer each with its own UDAI."),
  CANCELLED_TRANSFER_WITH_UPDATE: failed(
    "A cancelled domain cannot be changed as it is transferred.",
    "Transfer it, uncancel it, then change it.",
  ),
  CONVERT_TO_HANDLES_ONLY_FOR_TRANSFER: failed(
    "Contacts can be converted to handles only in a transfer.",
    "Leave out ConvertContactsToHandles.",
  ),
  NAMESERVERS_EXCEEDED_MAX: failed("There are too many name servers.", "Give ten or fewer."),
  NAME_SERVER_DUPLICATION: failed("A name server is listed twice.", "Remove the repeat."),
  SELF_SERVING_DNS_VIOLATION: failed("A name server inside the domain needs an IP address.", "Add its IPv4 address."),
  IP4ADDR_NOT_ALLOWED: failed(
    "An IPv4 address is not allowed for this name server.",
    "Give addresses only for servers inside the domain.",
  ),
  IP6ADDR_NOT_ALLOWED: failed(
    "An IPv6 address is not allowed for this name server.",
    "Give addresses only for servers inside the domain, with IPv4 beside IPv6.",
  ),
  DNSSEC_2LD_NOT_ALLOWED: failed("This second level does not take DS records.", "Remove them."),
  HANDLE_ALREADY_EXISTS: failed("A handle with this id already exists.", "Use that handle, or choose another id."),
  HANDLE_DOES_NOT_EXIST: failed("There is no such handle.", "Check its id, or create it first."),
  HANDLE_IN_USE: failed("The handle is still in use.", "Take it off every domain first."),
  HANDLE_ID_WITH_CONTACT_FIELDS: failed("A contact has both a handle and its own details.", "Give one or the other."),
  DELETE_FLAG_WITH_OTHER_FIELDS: failed("A handle cannot be changed and deleted at once.", "Send the deletion alone."),
};
