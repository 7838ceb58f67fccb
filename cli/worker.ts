import { setMaxListeners } from "node:events";
import { setTimeout as wait } from "node:timers/promises";
import { backOffMs } from "@/lib/platform/back-off";
import { Problem } from "@/lib/platform/problem";
import { isSandbox } from "@/lib/platform/sandbox";
import { busyConnections, OPEN_OPERATIONS } from "@/lib/registry/operations/claim";
import type { Portal } from "@/lib/registry/operations/portal";
import { drain } from "@/lib/registry/operations/run-batch";
import type { Lane } from "@/lib/registry/routines/lanes";
import { openLanes, type Routine, runLaneIfDue } from "@/lib/registry/routines/routine";
import { Lookout } from "@/lib/runtime/routines/lookout";
import { routines } from "@/lib/runtime/routines/routines";
import { followCalendar, isCalendarMoving } from "@/lib/runtime/sandbox/calendar";

interface Worker {
  /** Lets the work in hand finish, for a few seconds. What is cut off is taken up at the next start. */
  stop(): Promise<void>;
}

interface Loop extends Pick<Routine, "name" | "waitsFor"> {
  seconds: number;
}

const JOURNAL_POLL_SECONDS = 0.5;
const NIGHTLY_POLL_SECONDS = 30;
/** Any software may move a sandbox registry's calendar, and only asking it shows that. */
const CALENDAR_POLL_SECONDS = 1;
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

  const pause = (seconds: number): Promise<void> => wait(seconds * 1_000, undefined, { signal }).catch(() => undefined);

  /** Gives the number of failures in a row, counting this try. */
  async function attempt(about: object, failures: number, work: () => Promise<unknown>): Promise<number> {
    try {
      await work();
      return 0;
    } catch (err) {
      if (!signal.aborted) portal.log[err instanceof Problem ? "warn" : "error"]({ err, ...about }, "A routine failed");
      return failures + 1;
    }
  }

  async function repeat({ name, seconds, waitsFor }: Loop, work: () => Promise<unknown>): Promise<void> {
    for (let failures = 0; !signal.aborted;) {
      failures = await attempt({ name }, failures, work);
      await pause(Math.max(seconds, backOffMs(failures) / 1_000));
      if (waitsFor && failures === 0) await lookout.waitFor(waitsFor, IDLE_SECONDS / LOOK_SECONDS, signal);
    }
  }

  /** Each round starts the work in every lane that is not still at it or backing off, and waits for none of them. */
  async function repeatInLanes(
    loop: Loop,
    listLanes: () => Promise<Lane[]>,
    work: (lane: Lane) => Promise<unknown>,
  ): Promise<void> {
    const busy = new Map<string, Promise<void>>();
    const failing = new Map<string, number>();
    async function takeTurn(lane: Lane): Promise<void> {
      const { id } = lane;
      const failures = await attempt({ name: loop.name, lane: id || undefined }, failing.get(id) ?? 0, () =>
        work(lane),
      );
      failing.set(id, failures);
      if (failures > 0) await pause(backOffMs(failures) / 1_000);
      busy.delete(id);
    }
    await repeat(loop, async () => {
      const lanes = await listLanes();
      for (const id of failing.keys()) if (!lanes.some((lane) => lane.id === id)) failing.delete(id);
      for (const lane of lanes) if (!busy.has(lane.id) && !signal.aborted) busy.set(lane.id, takeTurn(lane));
    });
    await Promise.all(busy.values());
  }

  const loops = [
    repeat({ name: "look for work", seconds: LOOK_SECONDS }, () => lookout.look()),
    repeatInLanes(
      { name: "journal", seconds: JOURNAL_POLL_SECONDS, waitsFor: OPEN_OPERATIONS },
      () => busyConnections(portal),
      ({ id }) => drain(portal, signal, id),
    ),
    ...[...routines, ...extra].map((routine) =>
      repeatInLanes(
        { ...routine, seconds: routine.every === "night" ? NIGHTLY_POLL_SECONDS : routine.every },
        () => openLanes(portal, routine),
        async (lane) => {
          if (hasCalendar && routine.every === "night" && (await isCalendarMoving(portal))) return;
          await runLaneIfDue(portal, routine, lane, signal, "skip");
        },
      ),
    ),
  ];
  if (hasCalendar) {
    loops.push(repeat({ name: "calendar", seconds: CALENDAR_POLL_SECONDS }, () => followCalendar(portal, signal)));
  }

  return {
    async stop() {
      stopping.abort();
      await Promise.race([Promise.all(loops), wait(STOP_PATIENCE_MS, undefined, { ref: false })]);
    },
  };
}
