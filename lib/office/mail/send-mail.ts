import type { Transporter } from "nodemailer";
import { readLogo } from "@/lib/office/public-site/logo";
import { type PublicSite, readPublicSite } from "@/lib/office/public-site/read-public-site";
import { backOffMs } from "@/lib/platform/back-off";
import { DAY_MS } from "@/lib/platform/calendar";
import type { Mail, Prisma } from "@/lib/platform/database";
import { exclusively } from "@/lib/platform/exclusively";
import type { Platform } from "@/lib/platform/platform";
import { composeMail, type Logo, oneLine } from "./compose-mail";
import { openTransport } from "./open-transport";
import { openLetter } from "./queue-mail";

const BATCH = 20;
const FIRST_WAIT_MS = 15_000;
const LONGEST_WAIT_MS = 3_600_000;
const GIVE_UP_DAYS = 3;
/** Exactly one mailbox, with nothing that could name another or begin a header. */
const MAILBOX = /^[^\s\p{Cc}@<>(),;:"\\[\]]+@[^\s\p{Cc}@<>(),;:"\\[\]]+$/u;

interface Sender extends PublicSite {
  logoImage: Logo | undefined;
}

interface Setback {
  reason: string;
  permanent: boolean;
  /** It would stop any mail, not just this one. */
  general: boolean;
}

/** Sends what is due. A crash just after the server takes a mail sends it again, under the same Message-ID. */
export async function sendMail(platform: Platform, signal?: AbortSignal): Promise<void> {
  if ((await dueMail(platform)).length === 0) return;
  await exclusively(platform, "mail", "wait", async () => {
    const site = { ...(await readPublicSite(platform)), logoImage: await readLogo(platform) };
    const transport = site.supportEmail ? await openTransport(platform) : undefined;
    if (!transport) return;
    try {
      for (let due; (due = await dueMail(platform)).length > 0;) {
        for (const mail of due) {
          if (signal?.aborted || (await attempt(platform, transport, site, mail))?.general) return;
        }
      }
    } finally {
      transport.close();
    }
  });
}

/** Somebody is waiting for a mail that expires, so it passes any reminders. */
function dueMail({ db, clock }: Platform): Promise<Mail[]> {
  return db.mail.findMany({
    where: { state: "queued", dueAt: { lte: clock.real() } },
    orderBy: [{ expiresAt: { sort: "asc", nulls: "last" } }, { dueAt: "asc" }, { id: "asc" }],
    take: BATCH,
  });
}

async function attempt(
  platform: Platform,
  transport: Transporter,
  site: Sender,
  mail: Mail,
): Promise<Setback | undefined> {
  const now = platform.clock.real();
  const note = (data: Prisma.MailUpdateInput): Promise<unknown> =>
    platform.db.mail.update({ where: { id: mail.id }, data, select: { id: true } });
  if (!mail.sealedLetter || (mail.expiresAt && mail.expiresAt <= now)) {
    await note({ state: "dropped", sealedLetter: null });
    return undefined;
  }
  const attempts = mail.attempts + 1;
  const setback = await deliver(platform, transport, site, mail, mail.sealedLetter);
  if (!setback) {
    await note({ state: "sent", attempts, sealedLetter: null, failure: null });
    return undefined;
  }
  const givenUp = setback.permanent || now.getTime() - mail.queuedAt.getTime() >= GIVE_UP_DAYS * DAY_MS;
  const dueAt = new Date(now.getTime() + backOffMs(attempts, FIRST_WAIT_MS, LONGEST_WAIT_MS));
  await note({ state: givenUp ? "failed" : "queued", attempts, dueAt, failure: setback.reason });
  platform.log.warn({ mailId: mail.id, reason: setback.reason }, "A mail was not sent");
  return setback;
}

async function deliver(
  platform: Platform,
  transport: Transporter,
  site: Sender,
  { id, recipient }: Mail,
  sealedLetter: string,
): Promise<Setback | undefined> {
  if (!MAILBOX.test(recipient)) return { reason: "This is not an email address.", permanent: true, general: false };
  const content = composeMail(site, openLetter(platform, sealedLetter), site.logoImage);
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
