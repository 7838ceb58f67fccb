import { z } from "zod";
import { addAdjustment, undo } from "@/lib/accounts/billing/adjustments";
import { type Actor, audit } from "@/lib/platform/audit";
import { lock } from "@/lib/platform/locks";
import type { Platform } from "@/lib/platform/platform";
import { Problem } from "@/lib/platform/problem";
import { matchBriefly } from "./match-lines";
import { requireOpen } from "./period";
import { subjectOf } from "./settle";

export const reversalInput = z.object({ settlementId: z.guid() });

/** Adds a counter-entry for the settlement and for each adjustment that it made. A second call does nothing. */
export async function reverseSettlement(
  platform: Platform,
  actor: Actor,
  { settlementId }: z.output<typeof reversalInput>,
): Promise<void> {
  const { db, clock } = platform;
  const settlement = await db.settlement.findUnique({ where: { id: settlementId } });
  if (!settlement || settlement.kind === "reversal") throw new Problem("There is no such settlement.");
  const { id: reversesId, connectionId, month, entryIds, domainNames } = settlement;
  const at = await clock.now();
  await db.$transaction(async (tx) => {
    await lock(tx, "ledger", connectionId);
    if (await tx.settlement.findUnique({ where: { reversesId } })) return;
    await requireOpen(tx, connectionId, month);
    const made = await tx.charge.findMany({
      where: { settlementId },
      include: { refund: true },
      orderBy: { id: "asc" },
    });
    if (made.some(({ refund }) => refund)) {
      throw new Problem("The charge that this made has been credited since, so there is nothing to reverse.");
    }
    const summary = `Reversed: ${settlement.summary}`;
    const { id } = await tx.settlement.create({
      data: {
        ...{ connectionId, month, entryIds, domainNames, reversesId, summary, at },
        key: `reversal:${reversesId}`,
        kind: "reversal",
        actorName: actor.name,
      },
    });
    for (const [position, charge] of made.entries()) {
      const move = undo(charge, `Reversed: ${charge.reason}`);
      await addAdjustment(tx, { ...move, key: `${id}:${position}`, at, domainId: charge.domainId, settlementId: id });
    }
    await audit(tx, { at, actor, event: "billing.reverse", subject: subjectOf(connectionId, domainNames), summary });
  });
  await matchBriefly(platform, connectionId);
}
