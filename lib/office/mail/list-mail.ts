import type { Prisma } from "@/lib/platform/database";
import { callStanding, type CallStanding } from "@/lib/platform/outbox/calls";
import type { Platform } from "@/lib/platform/platform";
import { type Letter, letterSchema } from "./queue-mail";

const LISTED = 10;

/** What staff may read of a mail. Its link is not kept, as that may be a way in. */
export type MailCopy = Omit<Letter, "action"> & CallStanding;

async function listCopies({ db, secrets }: Platform, where: Prisma.MailCopyWhereInput): Promise<MailCopy[]> {
  const select = { sealedLetter: true, call: { select: callStanding } };
  const rows = await db.mailCopy.findMany({ where, select, orderBy: { id: "desc" }, take: LISTED });
  return rows.map((row) => ({ ...row.call, ...letterSchema.parse(JSON.parse(secrets.open(row.sealedLetter))) }));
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
