// Whatever is not named here must turn away all but staff, and must not let the read-only role change anything.
// An action is FILE#EXPORT. A route or a page is its path, and one that ends in * covers all that begin so.

const signIn = "server/actions/office/sign-in.ts";
const my = "server/actions/channels/my-domains.ts";

/** Open to a stranger. */
export const open: Record<string, string> = {
  [`${signIn}#submitSignIn`]: "It is how staff sign in",
  [`${signIn}#submitCode`]: "It finishes only the caller's own half-made sign-in",
  [`${signIn}#askForReset`]: "It is for somebody who cannot sign in, and mails only the account's own address",
  [`${signIn}#submitPassword`]: "The mailed link is the proof",
  [`${signIn}#signOutHere`]: "It ends only the caller's own session",
  [`${signIn}#signOutEverywhere`]: "It ends only the caller's own sessions",
  [`${my}#askForLink`]: "It is how a registrant signs in",
  [`${my}#signInByLink`]: "The mailed link is the proof",
  [`${my}#signOut`]: "It ends only the caller's own session",
  "server/actions/channels/transfer-page.ts#sendStep": "Anyone may bring a domain to us, on a draft of their own",
  "/sign-in*": "Staff sign in here",
  "/my/sign-in*": "Registrants sign in here",
  "/transfer": "Anyone may bring a domain to us",
  "/transfer/*": "The same, with a cookie or link of the visitor's own",
  "/terms": "Published",
  "/api/logo": "The public pages show it",
  "/icon.svg": "Every page shows it",
  "/api/health": "For load balancers, and says only whether the portal is ready",
};

/** For a registrant who is signed in, and for nobody else. */
export const registrantsOnly: Record<string, string> = {
  [`${my}#*`]: "Each acts on the registrant's own domains",
  "/my": "Their own domains",
  "/my/domains/*": "One of their own domains",
};

/** No cookie opens these. */
export const bearersOnly: Record<string, string> = {
  "/api/v1/[[...path]]": "It takes API tokens, and each of its routes is called with each role's",
  "/api/metrics": "It takes the metrics token",
};

/** Actions and writes that the read-only role may call too. */
export const everyRole: Record<string, string> = {
  "server/actions/office/own-account.ts#*": "They change only the caller's own account",
  "server/actions/bulk/actions.ts#check": "It only asks whether names are free",
  "server/actions/portfolio/registrar.ts#refresh": "It only reads our account from the registry again",
  "POST /api/v1/availability": "It only reads, and is a POST since the list is long",
};

export function covers(pattern: string, name: string): boolean {
  return pattern.endsWith("*") ? name.startsWith(pattern.slice(0, -1)) : name === pattern;
}
