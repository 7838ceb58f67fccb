import { cookies } from "next/headers";
import { returnPath } from "@/lib/office/access/return-path";
import { ATTEMPT_SECONDS, beginSingleSignOn } from "@/lib/office/access/single-sign-on";
import { clientAddress } from "@/lib/platform/abuse/client-address";
import { localUrl } from "@/lib/platform/config";
import { ownCookie } from "@/server/own-cookie";
import { getPortal } from "@/server/portal";
import { currentSession } from "@/server/require-staff";
import { sendOn } from "./send-on";

/** Open to all. Sends the browser to the provider: to sign in, or with `confirm` to prove a session's owner again. */
export function GET({ url, headers }: Request): Promise<Response> {
  return sendOn(async () => {
    const portal = getPortal();
    const { search, searchParams } = new URL(url);
    // A cookie set at "localhost" would not come back to 127.0.0.1.
    const home = new URL(`/sign-in/sso${search}`, localUrl(portal.config));
    if (!portal.config.publicUrl && headers.get("host") !== home.host) return home.href;

    const confirming = searchParams.has("confirm") ? (await currentSession())?.id : undefined;
    const next = confirming ? "/sign-in/confirmed" : returnPath(searchParams.get("next"));
    const begun = await beginSingleSignOn(portal, { address: clientAddress(headers), next, confirming });
    (await cookies()).set({ ...ownCookie("sso"), value: begun.attempt, maxAge: ATTEMPT_SECONDS });
    return begun.url;
  });
}
