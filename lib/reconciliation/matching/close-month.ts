import { z } from "zod";
import { type Actor, audit } from "@/lib/platform/audit";
import { toJson } from "@/lib/platform/database";
import { formatCents } from "@/lib/platform/money";
import { endOfMonth, spellMonth, typedMonth } from "@/lib/platform/months";
import type { Platform } from "@/lib/platform/platform";
import { Problem } from "@/lib/platform/problem";
import { spellCount } from "@/lib/platform/spell-count";
import { isMonthKnown } from "./coverage";
import { matchBatch, matchLines } from "./match-lines";
import { type Ledger, readClosedMonths, requireLedger } from "./period";
import { type Bridge, readBridge } from "./read-bridge";

export const closingInput = z.object({ connectionId: z.guid(), month: typedMonth });

/** Undefined when it can be closed. */
export function whyNotClose(month: string, ledger: Ledger, bridge: Bridge, now: Date): string | undefined {
  const end = endOfMonth(month, ledger.timeZone);
  const { exceptions, steps, isBehind } = bridge;
  if (now < end) return `${spellMonth(month)} has not ended yet.`;
  if (!isMonthKnown(ledger, month)) {
    return ledger.fetches
      ? "The registry’s charges have not been fetched or imported since the month ended."
      : "The registry’s statement for the whole month has not been imported.";
  }
  if (isBehind) return "Some lines are still being matched. Try again in a moment.";
  if (exceptions > 0) {
    return `${spellCount(exceptions, "exception needs", "exceptions need")} settling first.`;
  }
  if (steps.some(({ unresolved }) => unresolved > 0))
    return `Some lines are too new to judge. ${ledger.fetches ? "Fetch again" : "Import the statement that they wait for"} first.`;
  return undefined;
}

/** Stores the bridge, and the step that each line is in, for good. Closing it again does nothing. */
export async function closeMonth(
  platform: Platform,
  actor: Actor,
  input: z.output<typeof closingInput>,
): Promise<void> {
  const { db, clock } = platform;
  const { month } = input;
  const { connectionId } = await requireLedger(db, input.connectionId);
  await matchLines(platform, connectionId);
  const now = await clock.now();
  await db.$transaction(async (tx) => {
    // It takes the ledger's lock, and deals with whatever has changed since.
    for (let from: string | undefined = ""; from !== undefined;) from = await matchBatch(tx, connectionId, from);
    if ((await readClosedMonths(tx, connectionId)).has(month)) return;
    const bridge = await readBridge(tx, { connectionId, month });
    const obstacle = whyNotClose(month, await requireLedger(tx, connectionId), bridge, now);
    if (obstacle) throw new Problem(obstacle);

    await tx.closedMonth.create({
      data: { connectionId, month, bridge: toJson(bridge), closedAt: now, closedBy: actor.name },
    });
    await tx.$executeRaw`
      INSERT INTO "ClosedLine" ("entryId", side, "connectionId", "domainName", "caseId", month, step, cents, at, note, "settlementId")
      SELECT "entryId", side, "connectionId", "domainName", "caseId", month, step, cents, at, note, "settlementId"
      FROM "Match" WHERE "connectionId" = ${connectionId}::uuid AND month = ${month}`;
    const totals = `${formatCents(bridge.registryCents)} billed and ${formatCents(bridge.oursCents)} charged`;
    const summary = `Closed ${spellMonth(month)}, with ${totals}`;
    await audit(tx, { at: now, actor, event: "billing.close", subject: `connection:${connectionId}`, summary });
  });
}
