import { setMaxListeners } from "node:events";
import { setTimeout as wait } from "node:timers/promises";
import { OPEN_OPERATIONS } from "@/lib/operations/claim";
import { drain } from "@/lib/operations/run-batch";
import { Problem } from "@/lib/platform/problem";
import type { Portal } from "@/lib/portal";
import { Lookout } from "@/lib/routines/lookout";
import { type Routine, runIfDue } from "@/lib/routines/routine";
import { routines } from "@/lib/routines/routines";
import { CALENDAR_MOVING, followCalendar, isCalendarMoving } from "@/lib/sandbox/calendar";
import { isSandbox } from "@/lib/sandbox/control";

interface Worker {
  /** Lets the work in hand finish, for a few seconds. What is cut off is taken up at the next start. */
  stop(): Promise<void>;
}

interface Loop extends Pick<Routine, "name" | "waitsFor"> {
  seconds: number;
}

const JOURNAL_POLL_SECONDS = 0.5;
const NIGHTLY_POLL_SECONDS = 30;
const LOOK_SECONDS = 0.25;
/** A loop runs this often even if no work is seen for it, which clears a failure whose cause has gone. */
const IDLE_SECONDS = 30;
const STOP_PATIENCE_MS = 5_000;

/** `extra` are routines that only this process can run. */
export async function startWorker(portal: Portal, extra: Routine[] = []): Promise<Worker> {
  const stopping = new AbortController();
  const { signal } = stopping;
  // Every routine waits on it, which is more than Node takes for a leak.
  setMaxListeners(0, signal);
  const hasCalendar = await isSandbox(portal);
  const lookout = new Lookout(portal.pool);

  async function repeat({ name, seconds, waitsFor }: Loop, work: () => Promise<unknown>): Promise<void> {
    for (let failures = 0; !signal.aborted;) {
      try {
        await work();
        failures = 0;
      } catch (err) {
        failures += 1;
        if (!signal.aborted) portal.log[err instanceof Problem ? "warn" : "error"]({ err, name }, "A routine failed");
      }
      const pause = Math.max(seconds, Math.min(2 ** failures - 1, 60));
      await wait(pause * 1_000, undefined, { signal }).catch(() => undefined);
      if (waitsFor && failures === 0) await lookout.waitFor(waitsFor, IDLE_SECONDS / LOOK_SECONDS, signal);
    }
  }

  const loops = [
    repeat({ name: "look for work", seconds: LOOK_SECONDS }, () => lookout.look()),
    repeat({ name: "journal", seconds: JOURNAL_POLL_SECONDS, waitsFor: OPEN_OPERATIONS }, () => drain(portal, signal)),
    ...[...routines, ...extra].map((routine) =>
      repeat({ ...routine, seconds: routine.every === "night" ? NIGHTLY_POLL_SECONDS : routine.every }, async () => {
        if (hasCalendar && routine.every === "night" && (await isCalendarMoving(portal))) return;
        await runIfDue(portal, routine, signal, "skip");
      }),
    ),
  ];
  if (hasCalendar) {
    const loop = { name: "calendar", seconds: JOURNAL_POLL_SECONDS, waitsFor: CALENDAR_MOVING };
    loops.push(repeat(loop, () => followCalendar(portal, signal)));
  }

  return {
    async stop() {
      stopping.abort();
      await Promise.race([Promise.all(loops), wait(STOP_PATIENCE_MS, undefined, { ref: false })]);
    },
  };
}
