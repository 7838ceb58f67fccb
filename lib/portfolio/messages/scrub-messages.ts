import { DAY_MS } from "@/lib/platform/calendar";
import type { Platform } from "@/lib/platform/platform";
import { CODE_KEPT_DAYS } from "@/lib/registry/operations/evidence";
import { hideSecrets } from "@/lib/registry/registries";

/** Takes transfer codes out of old messages, and drops old answers to our own writes, which the journal keeps. */
export async function scrubMessages({ db, clock, secrets }: Platform, signal: AbortSignal): Promise<void> {
  const receivedAt = { lt: new Date((await clock.now()).getTime() - CODE_KEPT_DAYS * DAY_MS) };
  await db.message.deleteMany({ where: { kind: "own", receivedAt, acknowledgedAt: { not: null } } });
  while (!signal.aborted) {
    const rows = await db.message.findMany({
      where: { holdsCode: true, receivedAt },
      select: { id: true, sealedText: true },
      take: 100,
    });
    if (rows.length === 0) return;
    for (const { id, sealedText } of rows) {
      await db.message.updateMany({
        where: { id },
        data: { sealedText: secrets.seal(hideSecrets(secrets.open(sealedText))), sealedCodes: null, holdsCode: false },
      });
    }
  }
}
