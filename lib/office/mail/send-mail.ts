import type { Transporter } from "nodemailer";
import { readLogo } from "@/lib/office/public-site/logo";
import { type PublicSite, readPublicSite } from "@/lib/office/public-site/read-public-site";
import type { OutboxCall } from "@/lib/platform/database";
import { type Courier, sendCalls, type Setback } from "@/lib/platform/outbox/send-calls";
import type { Platform } from "@/lib/platform/platform";
import { composeMail, type Logo, oneLine } from "./compose-mail";
import { openTransport } from "./open-transport";
import { type Letter, letterSchema, MAIL } from "./queue-mail";

/** Exactly one mailbox, with nothing that could name another or begin a header. */
const MAILBOX = /^[^\s\p{Cc}@<>(),;:"\\[\]]+@[^\s\p{Cc}@<>(),;:"\\[\]]+$/u;

interface Sender extends PublicSite {
  logoImage: Logo | undefined;
}

const smtp: Courier<Letter> = {
  kind: MAIL,
  payload: letterSchema,
  async open(platform) {
    const site = { ...(await readPublicSite(platform)), logoImage: await readLogo(platform) };
    const transport = site.supportEmail ? await openTransport(platform) : undefined;
    return (
      transport && { send: (call, letter) => deliver(transport, site, call, letter), close: () => transport.close() }
    );
  },
};

/** Sends what is due. A crash just after the server takes a mail sends it again, under the same Message-ID. */
export function sendMail(platform: Platform, signal?: AbortSignal): Promise<void> {
  return sendCalls(platform, smtp, { signal });
}

async function deliver(
  transport: Transporter,
  site: Sender,
  { id, recipient }: OutboxCall,
  letter: Letter,
): Promise<Setback | undefined> {
  if (!MAILBOX.test(recipient)) return { reason: "This is not an email address.", permanent: true };
  const content = composeMail(site, letter, site.logoImage);
  try {
    await transport.sendMail({
      ...content,
      from: { name: oneLine(site.name), address: site.supportEmail },
      to: { name: "", address: recipient },
      messageId: `<${id}@${site.supportEmail.split("@").at(-1)}>`,
      headers: { "Auto-Submitted": "auto-generated" },
    });
    return undefined;
  } catch (error) {
    const { message, command, responseCode = 0 } = error as Error & { command?: string; responseCode?: number };
    // A refused password or sender is the set-up's fault, and the mail should outlast it.
    const general = responseCode === 0 || responseCode === 421 || (command !== "RCPT TO" && command !== "DATA");
    return { reason: oneLine(message).slice(0, 300), permanent: !general && responseCode >= 500, general };
  }
}
