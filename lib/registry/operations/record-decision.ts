import type { Transaction } from "@/lib/platform/database";
import type { Platform } from "@/lib/platform/platform";
import type { Notice } from "@/lib/registry/messages";
import { unsettledStates } from "./journal";

/** Gives a write the registry's decision on its pending step, and has the worker look at it at once. */
export async function recordDecision(
  { platform, tx }: { platform: Platform; tx: Transaction },
  connectionId: string,
  { decision, words }: Notice,
): Promise<void> {
  if (!decision) return;
  const progress = JSON.stringify({ decision: { approved: decision.approved, words } });
  await tx.$executeRaw`
    UPDATE "Operation" SET progress = coalesce(progress, '{}') || ${progress}::jsonb, "dueAt" = ${platform.clock.real()},
      state = CASE WHEN state = 'review' THEN 'pending' ELSE state END
    WHERE "connectionId" = ${connectionId}::uuid AND "actionId" = ${decision.actionId}
      AND state = ANY(${unsettledStates}::"OperationState"[])`;
}
