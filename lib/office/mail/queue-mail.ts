import type { Transaction } from "@/lib/platform/database";
import type { Platform } from "@/lib/platform/platform";

/** What a mail says, as plain text. It is dressed in the registrar's branding when it is sent. */
export interface Letter {
  subject: string;
  /** A line break within one is kept. */
  paragraphs: string[];
  action?: { label: string; url: string };
}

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
  const now = platform.clock.real();
  await tx.mail.createMany({
    skipDuplicates: true,
    data: mails.map(({ to, key, expiresAt, subject, paragraphs, action, about }) => ({
      key,
      recipient: to,
      sealedLetter: platform.secrets.seal(JSON.stringify({ subject, paragraphs, action })),
      ...about,
      sealedCopy: about && platform.secrets.seal(JSON.stringify({ subject, paragraphs })),
      expiresAt,
      queuedAt: now,
      dueAt: now,
    })),
  });
}

export function openLetter({ secrets }: Platform, sealedLetter: string): Letter {
  return JSON.parse(secrets.open(sealedLetter)) as Letter;
}
