import { findRegistrant } from "@/lib/channels/registrants/sessions";
import { mailSignInLink, spendLink } from "@/lib/channels/registrants/sign-in";
import type { Portal } from "@/lib/registry/operations/portal";
import { deliverMail, linkIn } from "./mail";
import type { TestSandbox } from "./sandbox";

export const VISITOR = "192.0.2.1";

/** The token of a link that was really mailed. */
export async function mailedToken(portal: Portal, sandbox: TestSandbox, email: string) {
  await mailSignInLink(portal, VISITOR, { email });
  const [mail] = await deliverMail(portal, sandbox, email);
  return linkIn(mail!).split("/").at(-1)!;
}

export async function signInRegistrant(portal: Portal, sandbox: TestSandbox, email: string) {
  const cookie = await spendLink(portal, VISITOR, await mailedToken(portal, sandbox, email));
  return { cookie, registrant: (await findRegistrant(portal, cookie))! };
}
