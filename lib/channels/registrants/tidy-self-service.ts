import { DAY_MS } from "@/lib/platform/calendar";
import type { Platform } from "@/lib/platform/platform";
import { CODE_KEPT_MINUTES } from "./own-transfer-code";

const KEPT_MS = 30 * DAY_MS;
/** Long enough to show what was said of last year's renewal. */
const COPY_KEPT_MS = 400 * DAY_MS;

/** Forgets what has done its job: links, sessions, UDAIs that have been on show, and old mail. */
export async function tidySelfService({ db, clock }: Platform): Promise<void> {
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

  const dueAt = { lt: new Date(real - KEPT_MS) };
  await db.mail.updateMany({
    where: { state: { in: ["queued", "failed"] }, dueAt },
    data: { state: "dropped", sealedLetter: null },
  });
  await db.mail.updateMany({
    where: {
      state: { in: ["sent", "dropped"] },
      dueAt: { lt: new Date(real - COPY_KEPT_MS) },
      sealedCopy: { not: null },
    },
    data: { sealedCopy: null, customerId: null, domainNames: [] },
  });
  // A row with a key stays, so that its mail is never queued again.
  await db.mail.deleteMany({ where: { state: { in: ["sent", "dropped"] }, dueAt, key: null, sealedCopy: null } });
}
