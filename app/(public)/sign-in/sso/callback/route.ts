import { cookies } from "next/headers";
import { sendOn } from "@/app/(public)/sign-in/sso/send-on";
import { finishSingleSignOn } from "@/lib/office/access/single-sign-on";
import { clientAddress } from "@/lib/platform/abuse/client-address";
import { signIn } from "@/server/auth";
import { ownCookie } from "@/server/own-cookie";
import { getPortal } from "@/server/portal";

/** Open to all. It takes an answer only from the browser that asked the question. */
export function GET({ url, headers }: Request): Promise<Response> {
  return sendOn(async () => {
    const jar = await cookies();
    const attempt = jar.get(ownCookie("sso").name)?.value ?? "";
    jar.set({ ...ownCookie("sso"), value: "", maxAge: 0 });
    const given = { address: clientAddress(headers), attempt, query: new URL(url).search };
    const { next, sessionId } = await finishSingleSignOn(getPortal(), given);
    if (sessionId) await signIn("started", { sessionId, redirect: false, redirectTo: "/" });
    return next;
  });
}
