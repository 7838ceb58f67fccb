import { z } from "zod";
import type { Transaction } from "@/lib/platform/database";
import { queueCalls } from "@/lib/platform/outbox/calls";
import type { Platform } from "@/lib/platform/platform";

/** Its kind in the outbox. */
export const MAIL = "mail";

/** What a mail says, as plain text. It is dressed in the registrar's branding when it is sent. */
export const letterSchema = z.object({
  subject: z.string(),
  /** A line break within one is kept. */
  paragraphs: z.array(z.string()),
  action: z.object({ label: z.string(), url: z.string() }).optional(),
});
export type Letter = z.output<typeof letterSchema>;

export interface NewMail extends Letter {
  /** One address. */
  to: string;
  /** A second mail with the same key is never queued. */
  key?: string;
  /** When the link or code in it stops working, in real time. It is not sent after that. */
  expiresAt?: Date;
  /** Whose pages show it to staff, without its link. Never for a mail whose words hold a secret. Names are xn-- forms. */
  about?: { customerId: string; domainNames?: string[] };
}

/** Call it inside the transaction that makes the change. The worker sends it. */
export async function queueMail(
  { platform, tx }: { platform: Platform; tx: Transaction },
  ...mails: NewMail[]
): Promise<void> {
  const calls = mails.map(({ to, key, expiresAt, subject, paragraphs, action }) => {
    return { recipient: to, key, expiresAt, payload: { subject, paragraphs, action } };
  });
  const ids = await queueCalls({ platform, tx }, MAIL, calls);
  const data = mails.flatMap(({ subject, paragraphs, about }, at) => {
    const id = ids[at];
    if (!id || !about) return [];
    return { id, ...about, sealedLetter: platform.secrets.seal(JSON.stringify({ subject, paragraphs })) };
  });
  if (data.length > 0) await tx.mailCopy.createMany({ data });
}
