import { tidyMail } from "@/lib/office/mail/outbox";
import { DAY_MS } from "@/lib/platform/calendar";
import type { Platform } from "@/lib/platform/platform";
import { CODE_KEPT_MINUTES } from "./own-transfer-code";

const KEPT_MS = 30 * DAY_MS;

/** Forgets what has done its job: links, sessions, UDAIs that have been on show, and old mail. */
export async function tidySelfService(platform: Platform): Promise<void> {
  const { db, clock } = platform;
  const [real, now] = [clock.real().getTime(), (await clock.now()).getTime()];
  const lapsed = { where: { expiresAt: { lte: new Date(real) } } };
  await db.signInLink.deleteMany(lapsed);
  await db.registrantSession.deleteMany(lapsed);
  await db.$executeRaw`
    UPDATE "Operation" o SET "sealedIssued" = NULL FROM "RegistrantChange" c
    WHERE o.key = c."operationKey" AND o."sealedIssued" IS NOT NULL
      AND o."settledAt" <= ${new Date(now - CODE_KEPT_MINUTES * 60_000)}`;
  await db.$executeRaw`
    DELETE FROM "RegistrantChange" c USING "Operation" o
    WHERE o.key = c."operationKey" AND o."settledAt" < ${new Date(now - KEPT_MS)}`;
  await db.reminder.deleteMany({ where: { expiresAt: { lt: new Date(now - KEPT_MS) } } });
  await tidyMail(platform);
}
