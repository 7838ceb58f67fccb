import "server-only";
import { SsoRefused } from "@/lib/office/access/sso-refusals";
import { href } from "@/lib/platform/href";
import { getPortal } from "@/server/portal";
import { currentSession } from "@/server/require-staff";

/** Ties the provider's answer to the browser that asked. Lax, since the answer arrives from another site. */
export function attemptCookie(): { name: string; secure: boolean; httpOnly: true; sameSite: "lax"; path: "/" } {
  const { config, secrets } = getPortal();
  const secure = config.publicUrl?.startsWith("https:") ?? false;
  const name = `${secure ? "__Host-" : ""}rehita-${secrets.keyId}.sso`;
  return { name, secure, httpOnly: true, sameSite: "lax", path: "/" };
}

/** Sends the browser where `perform` says or, if that is refused, to a page that says why. */
export async function sendOn(perform: () => Promise<string>): Promise<Response> {
  const location = await perform().catch(async (error: unknown) => {
    if (!(error instanceof SsoRefused)) throw error;
    return href((await currentSession()) ? "/sign-in/confirmed" : "/sign-in", { sso: error.refusal });
  });
  return new Response(null, { status: 303, headers: { Location: location, "Cache-Control": "no-store" } });
}
