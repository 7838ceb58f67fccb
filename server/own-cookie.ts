import { getPortal } from "./portal";

/**
 * The first three are next-auth's, for staff. No staff page reads a registrant's. "sso" ties the provider's answer to
 * the browser that asked, and must be lax, since that answer arrives from another site.
 */
type Purpose = "session" | "callback" | "csrf" | "sso" | "registrant" | "transfer";

type Cookie = { name: string; secure: boolean; httpOnly: true; sameSite: "lax"; path: "/" };

/** Browsers share cookies between ports, so each data folder names its own. */
export function ownCookie(purpose: Purpose): Cookie {
  const { config, secrets } = getPortal();
  const secure = config.publicUrl?.startsWith("https:") ?? false;
  const name = `${secure ? "__Host-" : ""}rehita-${secrets.keyId}.${purpose}`;
  return { name, secure, httpOnly: true, sameSite: "lax", path: "/" };
}
