import type { MailState, Prisma } from "@/lib/platform/database";
import type { Platform } from "@/lib/platform/platform";
import { type Letter, openLetter } from "./queue-mail";

const LISTED = 10;

/** What staff may read of a mail. Its link is not kept, as that may be a way in. */
export interface MailCopy extends Omit<Letter, "action"> {
  id: string;
  recipient: string;
  state: MailState;
  failure: string | null;
  queuedAt: Date;
}

async function listCopies(platform: Platform, where: Prisma.MailWhereInput): Promise<MailCopy[]> {
  const rows = await platform.db.mail.findMany({
    where,
    select: { id: true, recipient: true, state: true, failure: true, queuedAt: true, sealedCopy: true },
    orderBy: { id: "desc" },
    take: LISTED,
  });
  return rows.flatMap(({ sealedCopy, ...mail }) =>
    sealedCopy ? { ...mail, ...openLetter(platform, sealedCopy) } : [],
  );
}

/** The newest, with those to customers who have been merged into this one. */
export async function listCustomerMail(platform: Platform, id: string): Promise<MailCopy[]> {
  const merged = await platform.db.customer.findMany({ where: { mergedIntoId: id }, select: { id: true } });
  return listCopies(platform, { customerId: { in: [id, ...merged.map((each) => each.id)] } });
}

/** The newest, whoever they went to. `name` is the xn-- form. */
export function listDomainMail(platform: Platform, name: string): Promise<MailCopy[]> {
  return listCopies(platform, { domainNames: { has: name } });
}
