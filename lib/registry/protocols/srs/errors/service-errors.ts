import { failed, retry, unknown } from "./advice";

/** The registry's own state, and who may ask it what. */
export const serviceErrors = {
  SYSTEM_ERROR: unknown(
    "The registry had a fault of its own.",
    "Check whether the change was made. If the fault continues, tell the registry.",
  ),
  INTERNAL_ERROR: unknown(
    "The registry had an internal fault.",
    "Check whether the change was made. If the fault continues, tell the registry.",
  ),
  UNDETERMINED_RESULT: unknown(
    "The registry cannot say whether it made the change.",
    "Look up the ActionId before sending it again.",
  ),
  ACTION_ID_ALREADY_USED: unknown(
    "The registry has already seen this ActionId.",
    "Look up the ActionId to learn what became of it.",
  ),
  RESPONSE_TOO_LARGE: unknown(
    "The answer is too large for the registry to send.",
    "Ask for fewer results. After a write, check whether it was made.",
  ),
  SYSTEM_MAINTENANCE: retry("The registry is closed for maintenance.", "Try again when it reopens."),
  SYSTEM_MIGRATION: retry("The registry is moving between systems.", "Try again when it reopens."),
  SYSTEM_OFFLINE: retry("The registry is offline.", "Try again later."),
  SYSTEM_READONLY: retry("The registry is answering queries but not taking changes.", "Try again later."),
  CONSENT_ERROR: retry(
    "The registry is getting too many requests from us.",
    "Wait a moment, and put more actions in each request.",
  ),
  LOCK_ERROR: retry("Another change to this domain was under way.", "Try again in a moment."),
  CONCURRENT_ACK: retry("The message was being acknowledged by another request.", "Fetch the queue again."),
  SIG_INVALID: failed(
    "The registry could not match our signature.",
    "Check that it holds our current public key, and that the key has not expired.",
  ),
  SIG_VERIFY_FAILED: failed(
    "The registry was unable to check our signature.",
    "Check the signing key, then ask the registry.",
  ),
  PUBLIC_KEY_INVALID: failed(
    "The registry cannot use the public key that it has for us.",
    "Give the registry a valid public key.",
  ),
  UNKNOWN_REGISTRAR: failed(
    "The registry does not know this registrar id.",
    "Check the id, and whether this is the test or the live registry.",
  ),
  INSECURE_UPDATE: failed("Only Whois may be sent over plain HTTP.", "Use the registry's https:// URL."),
  PERMISSION_DENIED: failed("Our account lacks the role that this needs.", "Ask the registry for the role."),
  DOMAIN_ASSIGNED_TO_NON_REGISTRAR: failed(
    "This account is not a registrar, so it cannot hold domains.",
    "Use an account with the Registrar role.",
  ),
  OWNERSHIP_RESTRICTION: failed("Only the domain's own registrar may do this.", "Transfer the domain in first."),
  INCORRECT_EFFECTIVE_REGISTRAR: failed(
    "The request names a registrar that we may not act for.",
    "Leave RegistrarId out, or use our own.",
  ),
  INVALID_EFFECTIVE_REGISTRAR: failed(
    "The registrar that the request acts for cannot do this.",
    "Check the request's RegistrarId.",
  ),
  EFFECTIVE_REGISTRAR_DOES_NOT_EXIST: failed(
    "The request acts for a registrar that does not exist.",
    "Check the request's RegistrarId.",
  ),
  INVALID_EXPLICIT_REGISTRAR_ID: failed(
    "The action names a registrar that it may not.",
    "Leave RegistrarId out, or use our own.",
  ),
  NOT_PERMITTED_TO_FILTER_REGISTRAR_BY_NAME: failed(
    "Only the registry may search registrars by name.",
    "Ask by registrar id.",
  ),
  INVALID_PASSWORD: failed("The registry does not accept this EPP password.", "Choose another password."),
};
