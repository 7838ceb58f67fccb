import { outcomeMails } from "@/lib/channels/registrants/tell-of-change";
import { sendMail } from "@/lib/office/mail/send-mail";
import { consume } from "@/lib/platform/events/consume";
import type { Platform } from "@/lib/platform/platform";
import type { ReceivedMail } from "@/sandbox/mail/mailbox";
import type { Connections } from "@/sandbox/start-sandbox";
import { controlOf } from "./sandbox";
import { until } from "./until";

export type { ReceivedMail };

/** What the sandbox's SMTP server has received, newest first. */
export function readMail(connections: Connections, to?: string): Promise<ReceivedMail[]> {
  return controlOf(connections)("POST", "/mail/search", { to });
}

/** For a portal with no worker: sends what is due over SMTP, then reads all that has arrived, newest first. */
export async function deliverMail(portal: Platform, sandbox: { connections: Connections }, to?: string) {
  await consume(portal, outcomeMails);
  await sendMail(portal);
  return readMail(sandbox.connections, to);
}

/** For a running portal: the newest mail to an address with such a subject, and a later id than `after`. */
export async function waitForMail(connections: Connections, to: string, subject: RegExp = /./, after = 0) {
  let found: ReceivedMail | undefined;
  const arrived = async () =>
    (found = (await readMail(connections, to)).find((mail) => mail.id > after && subject.test(mail.subject)));
  await until(arrived, `a mail to ${to} about ${subject}`, 30_000);
  return found!;
}

/** The address that a mail's button opens. */
export function linkIn({ text }: ReceivedMail): string {
  const link = /^https?:\/\/\S+$/m.exec(text)?.[0];
  if (!link) throw new Error(`This mail has no link:\n${text}`);
  return link;
}
