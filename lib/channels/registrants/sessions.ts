import { readPublicSite } from "@/lib/office/public-site/read-public-site";
import type { Actor } from "@/lib/platform/audit";
import type { Transaction } from "@/lib/platform/database";
import type { Platform } from "@/lib/platform/platform";
import { hashToken } from "@/lib/platform/tokens";

export const SESSION_HOURS = 4;

/** Somebody who has proved an address. Several customers may have the same one. */
export interface Registrant {
  /** Lower case. */
  email: string;
  customerIds: string[];
}

export function actorOf({ email }: Registrant): Actor {
  return { id: null, name: `${email} (registrant)` };
}

/** The customers that an address opens at this moment. One who was merged away is the survivor's now. */
export function customersAt(db: Transaction, email: string): Promise<{ id: string; email: string }[]> {
  return db.$queryRaw`
    SELECT id, email FROM "Customer"
    WHERE lower(email) = ${email} AND "selfService" AND "mergedIntoId" IS NULL ORDER BY id`;
}

/** Read on every request, so that access ends as soon as it is withdrawn or the address changes. */
export async function findRegistrant(platform: Platform, token: string): Promise<Registrant | null> {
  const { db, clock } = platform;
  const session = await db.registrantSession.findUnique({
    where: { tokenHash: hashToken(token), expiresAt: { gt: clock.real() } },
  });
  if (!session || !(await readPublicSite(platform)).open) return null;
  const customers = await customersAt(db, session.email);
  if (customers.length > 0) return { email: session.email, customerIds: customers.map(({ id }) => id) };
  await endSession(platform, token);
  return null;
}

export async function endSession({ db }: Platform, token: string): Promise<void> {
  await db.registrantSession.deleteMany({ where: { tokenHash: hashToken(token) } });
}
