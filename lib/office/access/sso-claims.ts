// What a provider's claims are good for. Microsoft Entra ID and Google each depart from the standard.
import type { IDToken, ServerMetadata } from "openid-client";

const GOOGLE = "https://accounts.google.com";
/** How lately the provider must itself have checked somebody who is confirming who they are. */
export const FRESH_SECONDS = 120;

/** Some providers write a flag as text. */
const isYes = (flag: unknown): boolean => [true, "true", "1", 1].some((yes) => yes === flag);

export const saysIfVerified = (claims: object): boolean => "email_verified" in claims || "xms_edov" in claims;

/** The address, if the provider vouches for it. An Entra admin can type any address into an account. */
export function verifiedEmail(issuer: string, claims: Record<string, unknown>): string | undefined {
  const { email, email_verified, xms_edov, hd } = claims;
  // Entra's flag says that the account's own organisation has proved that the address's domain is theirs.
  if (typeof email !== "string" || !isYes(email_verified ?? xms_edov)) return undefined;
  // Outside Gmail and Workspace, Google's flag says only that the address was theirs when they signed up.
  return issuer === GOOGLE && !hd && !/@(gmail|googlemail)\.com$/i.test(email) ? undefined : email;
}

/** Google cannot be made to check somebody again. Nor, to our knowledge, can one that has no `auth_time` to give. */
export function checksAgain({ issuer, claims_supported: offered }: ServerMetadata): boolean {
  return issuer !== GOOGLE && (offered?.includes("auth_time") ?? true);
}

/** A time that the provider could have given is required, or taking `max_age` out of the address would get round it. */
export function isFresh(server: ServerMetadata, { iat, auth_time }: IDToken): boolean {
  return auth_time === undefined ? !checksAgain(server) : iat - auth_time <= FRESH_SECONDS;
}
