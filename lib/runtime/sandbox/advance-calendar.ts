import { setTimeout as wait } from "node:timers/promises";
import type { Actor } from "@/lib/platform/audit";
import { exclusively } from "@/lib/platform/exclusively";
import type { Portal } from "@/lib/registry/operations/portal";
import { routines } from "@/lib/runtime/routines/routines";
import { CALENDAR_LOCK, moveCalendar, runRoutines, walkCalendar } from "./calendar";

const LOOK_MS = 100;

/**
 * Moves the calendar, and does the worker's part, so that none need be running. `onAsked` is called once the move is
 * stored, after which a worker would finish it. Gives the reasons for any work that a registry held up.
 */
export async function advanceCalendar(
  portal: Portal,
  actor: Actor,
  { days, signal, onAsked }: { days: number; signal: AbortSignal; onAsked?: () => void },
): Promise<string[]> {
  let heldUp: string[] = [];
  await exclusively(portal, CALENDAR_LOCK, "wait", async () => {
    // The days count from the end of any move that is under way.
    await walkCalendar(portal, signal);
    await moveCalendar(portal, actor, { days });
    onAsked?.();
    await walkCalendar(portal, signal);
    // Twice, since the first round's writes bring messages, and its messages bring charges and mail.
    for (let round = 0; round < 2; round++) {
      heldUp = await runRoutines(portal, routines, signal);
      await awaitClaimedWrites(portal, signal);
    }
  });
  signal.throwIfAborted();
  return heldUp;
}

/** A running worker may have taken some of the writes that fell due. */
async function awaitClaimedWrites({ db, clock }: Portal, signal: AbortSignal): Promise<void> {
  const isClaimed = (): Promise<number> =>
    db.operation.count({ where: { claim: { not: null }, claimedUntil: { gt: clock.real() } } });
  while (await isClaimed()) await wait(LOOK_MS, undefined, { signal });
}
