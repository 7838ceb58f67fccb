import { expect, vi } from "vitest";
import { z } from "zod";
import { portalActor } from "@/lib/platform/audit";
import type { Platform } from "@/lib/platform/platform";
import { Problem } from "@/lib/platform/problem";
import { jobRoutine } from "@/lib/registry/routines/job-routine";
import { runIfDue } from "@/lib/registry/routines/routine";
import { never, test } from "@/testing/fixtures";
import { getJob, type JobKind, noteProgress, resumeJob, startJob } from "./job";
import { finishJob, runJob, stopJob } from "./run-job";

type Counting = JobKind<{ to: number }, { seen: number[] }>;
const mere = { id: null, name: "Mere" };

/** Counts to a number, one step at a time. */
function counting(before?: (to: number, done: number) => unknown, more: Partial<Counting> = {}): Counting {
  return {
    name: "counting",
    input: z.object({ to: z.int() }),
    result: z.object({ seen: z.array(z.int()) }),
    async step({ db }, { id, input, done, result }) {
      if (done === input.to) return "done";
      await before?.(input.to, done);
      await noteProgress(db, id, { done: done + 1, result: { seen: [...(result?.seen ?? []), done] } });
      return "more";
    },
    ...more,
  };
}

async function start({ db, clock }: Platform, to: number): Promise<string> {
  const job = { actor: portalActor, title: `Count to ${to}`, input: { to }, now: await clock.now() };
  return (await startJob(db, counting(), job)).id;
}

/** Holds up whoever enters until it is opened. */
function gate(): { enter(): Promise<void>; entered: Promise<void>; open(): void } {
  let [arrive, open] = [(): void => {}, (): void => {}];
  const entered = new Promise<void>((resolve) => (arrive = resolve));
  const opened = new Promise<void>((resolve) => (open = resolve));
  return { enter: () => (arrive(), opened), entered, open };
}

test("a job that fails says why, then goes on from there, each step once among many workers", async ({ portal }) => {
  const id = await start(portal, 4);
  const failing = counting((_, done) => done === 2 && Promise.reject(new Error("a secret")));
  await expect(runJob(portal, failing, id)).rejects.toThrow("a secret");
  const failure = "Rehita met a fault of its own.";
  expect(await getJob(portal, failing, id)).toMatchObject({ state: "running", done: 2, failure });

  const onEnd = vi.fn();
  const ends = await Promise.all([1, 2, 3].map(() => finishJob(portal, counting(undefined, { onEnd }), id)));
  for (const job of ends) expect(job).toMatchObject({ state: "done", failure: null, result: { seen: [0, 1, 2, 3] } });
  expect(onEnd).toHaveBeenCalledOnce();
});

test("a job that hangs or fails holds up no other, and a stop waits for the step in hand", async ({ portal }) => {
  const [hung, , quick] = [await start(portal, 5), await start(portal, 6), await start(portal, 2)];
  const { enter, entered, open } = gate();
  const kind = counting((to) => (to === 5 ? enter() : to === 6 && Promise.reject(new Problem("No sixes."))));
  const round = expect(runIfDue(portal, jobRoutine(kind), never, "skip")).rejects.toThrow("No sixes.");
  await entered;
  await expect.poll(async () => (await getJob(portal, kind, quick))?.state, { timeout: 20_000 }).toBe("done");

  await stopJob(portal, kind, mere, hung);
  expect(await getJob(portal, kind, hung)).toMatchObject({ state: "running", stoppedByName: "Mere" });
  open();
  await round;
  expect(await getJob(portal, kind, hung)).toMatchObject({ state: "stopped", result: { seen: [0] } });
  expect(await portal.db.routine.findUnique({ where: { name: "counting" } })).toMatchObject({
    failure: "Count to 6: No sixes.",
  });
});

test("a job waits for a person, goes on in their name, and can give up", async ({ portal }) => {
  const id = await start(portal, 1);
  const kind = counting(undefined, {
    step: async (_, { actorName }) => (actorName === "Mere" ? { failed: "Not a number." } : "waiting"),
  });
  expect(await finishJob(portal, kind, id)).toMatchObject({ state: "waiting", endedAt: null });
  expect([await resumeJob(portal.db, id, mere), await resumeJob(portal.db, id, mere)]).toEqual([true, false]);
  expect(await finishJob(portal, kind, id)).toMatchObject({ state: "failed", failure: "Not a number." });
});
