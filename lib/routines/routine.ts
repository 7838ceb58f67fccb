import { nzDate } from "@/lib/platform/calendar";
import { exclusively } from "@/lib/platform/exclusively";
import { Problem } from "@/lib/platform/problem";
import type { Portal } from "@/lib/portal";

/** Work that the worker repeats, in one process at a time. It must be safe to cut off and run again. */
export interface Routine {
  name: string;
  /** Seconds of real time between runs, or once for each business date, from 2 am in New Zealand. */
  every: number | "night";
  /** SQL that finds a row, by an index, whenever it may have work. While it finds none, runs are half a minute apart. */
  waitsFor?: string;
  /** Whether it runs for each day that a sandbox's calendar passes through, or only where the calendar stops. */
  eachSandboxDay?: boolean;
  /** It should return soon after the signal is aborted. */
  run(portal: Portal, signal: AbortSignal): Promise<void>;
}

const NIGHT_BEGINS_MS = 2 * 3_600_000;

/** Runs a routine if it is due. A night that was missed, with the worker stopped, is made up at the next chance. */
export async function runIfDue(
  portal: Portal,
  routine: Routine,
  signal: AbortSignal,
  ifBusy: "wait" | "skip",
): Promise<void> {
  const { db, clock } = portal;
  const { name } = routine;
  await exclusively(portal, `routine ${name}`, ifBusy, async (lost) => {
    const last = await db.routine.findUnique({ where: { name } });
    const night = routine.every === "night" ? nzDate(new Date((await clock.now()).getTime() - NIGHT_BEGINS_MS)) : null;
    if (night && last?.ranFor === night) return;

    const note = (data: { ranFor?: string | null; failure: string | null }): Promise<unknown> => {
      const ran = { ...data, ranAt: clock.real() };
      return db.routine.upsert({ where: { name }, create: { name, ...ran }, update: ran });
    };
    // Not AbortSignal.any, which on Node 20 keeps something of every run for as long as the worker's signal lives.
    const run = new AbortController();
    const stop = (): void => run.abort();
    for (const cause of [signal, lost]) {
      if (cause.aborted) stop();
      cause.addEventListener("abort", stop);
    }
    try {
      await routine.run(portal, run.signal);
    } catch (error) {
      await note({ failure: error instanceof Problem ? error.message : "Rehita met a fault of its own." });
      throw error;
    } finally {
      for (const cause of [signal, lost]) cause.removeEventListener("abort", stop);
    }
    const changed = night || !last || last.failure;
    if (changed && !run.signal.aborted) await note({ ranFor: night, failure: null });
  });
}
