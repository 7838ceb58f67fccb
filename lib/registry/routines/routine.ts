import { nzDate } from "@/lib/platform/calendar";
import { exclusively } from "@/lib/platform/exclusively";
import { failureOf } from "@/lib/platform/explain";
import { severalAtOnce } from "@/lib/platform/lists";
import type { Portal } from "@/lib/registry/operations/portal";
import type { Lane } from "./lanes";
import { noteRuns, type Run, runsOf } from "./note-run";

/** Work that the worker repeats, in one process at a time. It must be safe to cut off and run again. */
export interface Routine {
  name: string;
  /** Seconds of real time between runs, or once for each business date, from 2 am in New Zealand. */
  every: number | "night";
  /** SQL that finds a row, by an index, whenever it may have work. While it finds none, runs are half a minute apart. */
  waitsFor?: string;
  /** Whether it runs for each day that a sandbox's calendar passes through, or only where the calendar stops. */
  eachSandboxDay?: boolean;
  /** One that talks to a registry must have these. Each has its own lock, night, failure and back-off. */
  lanes?(portal: Portal): Promise<Lane[]>;
  /** It should return soon after the signal is aborted. Given a lane's id, it does that lane's work alone. */
  run(portal: Portal, signal: AbortSignal, laneId?: string): Promise<void>;
}

const NIGHT_BEGINS_MS = 2 * 3_600_000;

const onlyLane: Lane = { id: "" };

/** The name of the lock that a routine holds while it runs in a lane. */
export function routineLock(name: string, laneId: string): string {
  return `routine ${name} ${laneId}`.trim();
}

/** A routine's lanes as they are now. One that has none has nothing to do, and so cannot be failing. */
export async function openLanes(portal: Portal, { name, lanes }: Routine): Promise<Lane[]> {
  const open = (await lanes?.(portal)) ?? [onlyLane];
  if (open.length === 0 && !(await portal.db.routine.count({ where: { name, failure: null } }))) {
    await noteRuns(portal, name, [], {});
  }
  return open;
}

/** Runs a routine in each lane where it is due, side by side, and waits for them all. */
export async function runIfDue(
  portal: Portal,
  routine: Routine,
  signal: AbortSignal,
  ifBusy: "wait" | "skip",
): Promise<void> {
  await severalAtOnce(await openLanes(portal, routine), Infinity, (lane) =>
    runLaneIfDue(portal, routine, lane, signal, ifBusy),
  );
}

/** A night that was missed, with the worker stopped, is made up at the next chance. */
export async function runLaneIfDue(
  portal: Portal,
  routine: Routine,
  { id }: Lane,
  signal: AbortSignal,
  ifBusy: "wait" | "skip",
): Promise<void> {
  const { db, clock } = portal;
  const { name } = routine;
  await exclusively(portal, routineLock(name, id), ifBusy, async (lost) => {
    const last = await db.routine.findUnique({ where: { name } });
    const night = routine.every === "night" ? nzDate(new Date((await clock.now()).getTime() - NIGHT_BEGINS_MS)) : null;
    const ranFor = runsOf(last)[id]?.ranFor ?? last?.ranFor ?? null;
    if (night && ranFor === night) return;

    const note = async (ran: Run): Promise<void> =>
      noteRuns(portal, name, await openLanes(portal, routine), { [id]: ran });
    // Not AbortSignal.any, which on Node 20 keeps something of every run for as long as the worker's signal lives.
    const run = new AbortController();
    const stop = (): void => run.abort();
    for (const cause of [signal, lost]) {
      if (cause.aborted) stop();
      cause.addEventListener("abort", stop);
    }
    try {
      await routine.run(portal, run.signal, id || undefined);
    } catch (error) {
      await note({ ranFor, failure: failureOf(error) });
      throw error;
    } finally {
      for (const cause of [signal, lost]) cause.removeEventListener("abort", stop);
    }
    const changed = night || !last || last.failure;
    if (changed && !run.signal.aborted) await note({ ranFor: night, failure: null });
  });
}
