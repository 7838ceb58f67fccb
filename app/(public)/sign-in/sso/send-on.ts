import "server-only";
import { SsoRefused } from "@/lib/office/access/sso-refusals";
import { href } from "@/lib/platform/href";
import { currentSession } from "@/server/require-staff";

/** Sends the browser where `perform` says or, if that is refused, to a page that says why. */
export async function sendOn(perform: () => Promise<string>): Promise<Response> {
  const location = await perform().catch(async (error: unknown) => {
    if (!(error instanceof SsoRefused)) throw error;
    return href((await currentSession()) ? "/sign-in/confirmed" : "/sign-in", { sso: error.refusal });
  });
  return new Response(null, { status: 303, headers: { Location: location, "Cache-Control": "no-store" } });
}
