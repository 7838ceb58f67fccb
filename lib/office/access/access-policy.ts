import { z } from "zod";
import { type Actor, audit } from "@/lib/platform/audit";
import type { Transaction } from "@/lib/platform/database";
import type { Platform } from "@/lib/platform/platform";
import { Problem } from "@/lib/platform/problem";

export const requirementInput = z.object({ required: z.boolean("Choose whether it is required.") });

export async function isTwoStepRequired({ db }: { db: Transaction }): Promise<boolean> {
  return (await db.accessPolicy.count({ where: { requireTwoStep: true } })) > 0;
}

/** From their next request, a user without two-step sign-in can do nothing but set it up. */
export async function requireTwoStep(
  { db, clock }: Platform,
  actor: Actor,
  { required }: z.output<typeof requirementInput>,
): Promise<void> {
  const at = await clock.now();
  await db.$transaction(async (tx) => {
    if (required === (await isTwoStepRequired({ db: tx }))) return;
    if (required && actor.id && (await tx.user.count({ where: { id: actor.id, sealedTotp: null } }))) {
      throw new Problem("Set up two-step sign-in for yourself first, under Your account.");
    }
    const data = { requireTwoStep: required };
    await tx.accessPolicy.upsert({ where: { id: 1 }, create: data, update: data });
    const summary = required ? "Required two-step sign-in of everyone" : "Made two-step sign-in optional";
    await audit(tx, { at, actor, event: "access.twoStep", subject: "sign-in", summary });
  });
}
