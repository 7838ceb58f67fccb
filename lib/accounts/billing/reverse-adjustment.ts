import { z } from "zod";
import { type Actor, audit } from "@/lib/platform/audit";
import type { Charge } from "@/lib/platform/database";
import { lock } from "@/lib/platform/locks";
import { formatCents } from "@/lib/platform/money";
import type { Platform } from "@/lib/platform/platform";
import { Problem } from "@/lib/platform/problem";
import { addAdjustment, undo } from "./adjustments";
import { creditedAgainst } from "./corrections";

export const reverseInput = z.object({ chargeId: z.guid() });

/** One that a settlement made is reversed with its settlement, and a reversal is put right by a new adjustment. */
export function isByHand({ kind, settlementId, refundsId }: Charge): boolean {
  return kind === "adjustment" && !settlementId && !refundsId;
}

/** Adds an adjustment's counter-entry, with the GST that it had. A second call does nothing. */
export async function reverseAdjustment(
  { db, clock }: Platform,
  actor: Actor,
  { chargeId }: z.output<typeof reverseInput>,
): Promise<void> {
  const at = await clock.now();
  await db.$transaction(async (tx) => {
    const charge = await tx.charge.findUnique({ where: { id: chargeId } });
    if (!charge?.customerId || !isByHand(charge)) throw new Problem("Only an adjustment made by hand can be reversed.");
    await lock(tx, "account", charge.customerId);
    if (await tx.charge.findUnique({ where: { refundsId: charge.id } })) return;
    const credited = (await creditedAgainst(tx, [charge]))(charge);
    if (credited > 0) {
      throw new Problem(`${formatCents(credited)} of this has been credited already. Reverse that credit first.`);
    }
    const move = undo(charge, `Reversed: ${charge.reason}`);
    await addAdjustment(tx, { ...move, key: `reversal:${charge.id}`, at, domainId: charge.domainId });
    const total = formatCents(Math.abs(charge.netCents + charge.gstCents));
    const summary = `Reversed a ${charge.netCents < 0 ? "credit" : "charge"} of ${total} with GST: ${charge.reason}`;
    await audit(tx, { at, actor, event: "billing.adjust", subject: `customer:${charge.customerId}`, summary });
  });
}
