import { type ErrorAdvice, failed, retry, unknown } from "../../srs/errors/advice";

const reportIt = "Report it, with the registry's own words, to whoever looks after this software.";
const seeReason = "Correct the value that the registry's reason names.";

const successes: Record<number, string> = {
  1000: "Command completed successfully",
  1001: "Command completed successfully; action pending",
  1300: "Command completed successfully; no messages",
  1301: "Command completed successfully; ack to dequeue",
  1500: "Command completed successfully; ending session",
};

const code = (message: string, advice: ErrorAdvice): ErrorAdvice & { message: string } => ({ message, ...advice });

/** RFC 5730's failures, each with its standard message. */
export const knownResults: Readonly<Record<number, ErrorAdvice & { message: string }>> = {
  2000: code("Unknown command", failed("The registry does not know this command.", reportIt)),
  2001: code("Command syntax error", failed("The registry could not read the command.", reportIt)),
  2002: code(
    "Command use error",
    retry("The command came out of turn, such as before a login.", "Try again, on a new connection."),
  ),
  2003: code(
    "Required parameter missing",
    failed("Something that the registry requires was left out.", "Add what the registry's reason names."),
  ),
  2004: code(
    "Parameter value range error",
    failed("A value is outside the range that the registry allows.", seeReason),
  ),
  2005: code("Parameter value syntax error", failed("A value is not in the form that the registry wants.", seeReason)),
  2100: code(
    "Unimplemented protocol version",
    failed("The registry does not speak EPP 1.0.", "Check the host and port."),
  ),
  2101: code(
    "Unimplemented command",
    failed("The registry does not offer this command.", "Ask the registry how else to do it."),
  ),
  2102: code(
    "Unimplemented option",
    failed("The registry does not offer an option that was used.", "Try again without it."),
  ),
  2103: code(
    "Unimplemented extension",
    failed(
      "The registry does not offer an extension that was used.",
      "Try again without it, or ask the registry to turn it on.",
    ),
  ),
  2104: code(
    "Billing failure",
    failed(
      "The registry could not charge our account.",
      "Check our balance and credit limit with the registry, then try again.",
    ),
  ),
  2105: code(
    "Object is not eligible for renewal",
    failed("This domain cannot be renewed now.", "Check its status. A deleted domain must be restored first."),
  ),
  2106: code(
    "Object is not eligible for transfer",
    failed(
      "This domain cannot be transferred now.",
      "Check that it is not already ours, and was not registered or transferred in the last few days.",
    ),
  ),
  2200: code(
    "Authentication error",
    retry(
      "The registry refused our login.",
      "Check the EPP user, password and certificate, and that the registry allows our address.",
    ),
  ),
  2201: code(
    "Authorization error",
    failed("We are not allowed to do this.", "Check that the domain, contact or name server is still ours."),
  ),
  2202: code(
    "Invalid authorization information",
    failed("The authorisation code (UDAI) is wrong, used or too old.", "Ask the present registrar for a fresh code."),
  ),
  2300: code(
    "Object pending transfer",
    failed("A transfer is already waiting.", "Wait for it to finish, or have it cancelled."),
  ),
  2301: code(
    "Object not pending transfer",
    failed("No transfer is waiting.", "Check who holds the domain now: the transfer may have finished."),
  ),
  2302: code(
    "Object exists",
    failed("This name or id is already taken.", "Choose another, or transfer the domain with its authorisation code."),
  ),
  2303: code(
    "Object does not exist",
    failed("The registry has no such domain, contact or name server.", "Check the spelling."),
  ),
  2304: code(
    "Object status prohibits operation",
    failed(
      "A lock, or the present status, forbids this.",
      "Lift the lock first. Only the registry can lift one of its own.",
    ),
  ),
  2305: code(
    "Object association prohibits operation",
    failed(
      "Something else still depends on this.",
      "Remove it from the domains that use it, or delete the name servers under it, first.",
    ),
  ),
  2306: code("Parameter value policy error", failed("A value is against the registry's rules.", seeReason)),
  2307: code(
    "Unimplemented object service",
    failed("The registry does not offer this kind of object.", "Check that this is the right registry for the zone."),
  ),
  2308: code(
    "Data management policy violation",
    failed("This is against the registry's data policy.", "Check the contact's details and privacy choice."),
  ),
  // The RFC does not promise that a server which fails has undone its work.
  2400: code(
    "Command failed",
    unknown("The registry had a fault of its own.", "Check whether the change was made before you try again."),
  ),
  2500: code(
    "Command failed; server closing connection",
    unknown(
      "The registry had a fault of its own, and hung up.",
      "Check whether the change was made before you try again.",
    ),
  ),
  2501: code(
    "Authentication error; server closing connection",
    retry(
      "The registry refused our login, and hung up.",
      "Check the EPP user and password before trying again, or the account may be locked.",
    ),
  ),
  2502: code(
    "Session limit exceeded; server closing connection",
    retry("We have too many connections to the registry.", "Wait a moment, or lower the number of connections."),
  ),
};

/** The codes of Fury, IRS's platform, that have been seen in traffic. The whole list is not public. */
export const knownCiraCodes: Readonly<Record<number, ErrorAdvice>> = {
  6010: failed("The registry has no such name server.", "Check its spelling, or create it first."),
  8001: failed("The registry does not accept this domain name.", "Check its spelling and its ending."),
  8010: failed("The registry has no such domain.", "Check its spelling. It may have been released."),
};

/** RFC 5730's words for a code, if it is one of its codes. */
export function resultMessage(resultCode: number): string | undefined {
  return successes[resultCode] ?? knownResults[resultCode]?.message;
}

export function isSuccess({ code: resultCode }: { code: number }): boolean {
  return resultCode >= 1000 && resultCode < 2000;
}
