import { getPortal } from "./portal";

/** One of the portal's cookies. Browsers share cookies between ports, so each data folder names its own. */
export function ownCookie(purpose: string): {
  name: string;
  secure: boolean;
  httpOnly: true;
  sameSite: "lax";
  path: "/";
} {
  const { config, secrets } = getPortal();
  const secure = config.publicUrl?.startsWith("https:") ?? false;
  const name = `${secure ? "__Host-" : ""}rehita-${secrets.keyId}.${purpose}`;
  return { name, secure, httpOnly: true, sameSite: "lax", path: "/" };
}
