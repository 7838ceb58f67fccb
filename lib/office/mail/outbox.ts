import { z } from "zod";
import { readPublicSite } from "@/lib/office/public-site/read-public-site";
import { type Actor, audit } from "@/lib/platform/audit";
import type { Prisma } from "@/lib/platform/database";
import type { Platform } from "@/lib/platform/platform";
import { Problem } from "@/lib/platform/problem";
import { isSandbox } from "@/lib/platform/sandbox";
import { spellCount } from "@/lib/platform/spell-count";
import { queueMail } from "./queue-mail";

const LISTED = 50;
const failed = { state: "failed" } satisfies Prisma.MailWhereInput;
const delayed = { state: "queued", failure: { not: null } } satisfies Prisma.MailWhereInput;

/** What a mail says stays sealed, even from staff: it may be a way in to a customer's domains. */
export interface TroubledMail {
  id: string;
  recipient: string;
  /** Rehita has stopped trying. */
  failed: boolean;
  failure: string;
  queuedAt: Date;
}

export async function countMail({ db }: Platform): Promise<{ failed: number; delayed: number; waiting: number }> {
  return {
    failed: await db.mail.count({ where: failed }),
    delayed: await db.mail.count({ where: delayed }),
    waiting: await db.mail.count({ where: { state: "queued" } }),
  };
}

/** The newest. */
export async function listTroubledMail({ db }: Platform): Promise<TroubledMail[]> {
  const rows = await db.mail.findMany({
    where: { OR: [failed, delayed] },
    omit: { sealedLetter: true },
    orderBy: { id: "desc" },
    take: LISTED,
  });
  return rows.map(({ id, recipient, state, failure, queuedAt }) => ({
    id,
    recipient,
    failed: state === "failed",
    failure: failure ?? "",
    queuedAt,
  }));
}

export const failedMailInput = z.object({ decision: z.enum(["retry", "drop"]) });

export async function settleFailedMail(
  { db, clock }: Platform,
  actor: Actor,
  { decision }: z.output<typeof failedMailInput>,
): Promise<void> {
  const [at, now] = [await clock.now(), clock.real()];
  await db.$transaction(async (tx) => {
    const change: Prisma.MailUpdateManyArgs =
      decision === "retry"
        ? { where: { OR: [failed, delayed] }, data: { state: "queued", attempts: 0, dueAt: now, failure: null } }
        : { where: failed, data: { state: "dropped", sealedLetter: null } };
    const { count } = await tx.mail.updateMany(change);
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
