import { z } from "zod";
import { readPublicSite } from "@/lib/office/public-site/read-public-site";
import { type Actor, audit } from "@/lib/platform/audit";
import { DAY_MS } from "@/lib/platform/calendar";
import {
  type CallCounts,
  type CallStanding,
  countCalls,
  listStuckCalls,
  settleStuckCalls,
  tidyCalls,
} from "@/lib/platform/outbox/calls";
import type { Platform } from "@/lib/platform/platform";
import { Problem } from "@/lib/platform/problem";
import { isSandbox } from "@/lib/platform/sandbox";
import { spellCount } from "@/lib/platform/spell-count";
import { MAIL, queueMail } from "./queue-mail";

/** Long enough to show what was said of last year's renewal. */
const COPY_KEPT_MS = 400 * DAY_MS;

export const countMail = (platform: Platform): Promise<CallCounts> => countCalls(platform, MAIL);
export const listTroubledMail = (platform: Platform): Promise<CallStanding[]> => listStuckCalls(platform, MAIL);

export async function tidyMail(platform: Platform): Promise<void> {
  const dueAt = { lt: new Date(platform.clock.real().getTime() - COPY_KEPT_MS) };
  await platform.db.mailCopy.deleteMany({ where: { call: { kind: MAIL, state: { in: ["sent", "dropped"] }, dueAt } } });
  await tidyCalls(platform, MAIL, { mailCopy: null });
}

export const failedMailInput = z.object({ decision: z.enum(["retry", "drop"]) });

export async function settleFailedMail(
  platform: Platform,
  actor: Actor,
  { decision }: z.output<typeof failedMailInput>,
): Promise<void> {
  const at = await platform.clock.now();
  await platform.db.$transaction(async (tx) => {
    const count = await settleStuckCalls({ platform, tx }, MAIL, decision);
    const mails = `${spellCount(count, "mail")} that had not been sent`;
    const summary = decision === "retry" ? `Tried again with ${mails}` : `Gave up ${mails}`;
    if (count > 0) await audit(tx, { at, actor, event: `mail.${decision}`, subject: "self-service", summary });
  });
}

export async function sendTestMail(platform: Platform): Promise<void> {
  const { supportEmail } = await readPublicSite(platform);
  if (!platform.config.smtpUrl && !(await isSandbox(platform))) throw new Problem("Set SMTP_URL first.");
  if (!supportEmail) throw new Problem("Set the support address first.");
  await queueMail(
    { platform, tx: platform.db },
    {
      to: supportEmail,
      subject: "A test from Rehita",
      paragraphs: ["Mail is working. Customers' mail looks like this."],
    },
  );
}
