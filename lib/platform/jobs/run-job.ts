import { setTimeout as wait } from "node:timers/promises";
import type { Actor } from "@/lib/platform/audit";
import type { Job, Transaction } from "@/lib/platform/database";
import { exclusively } from "@/lib/platform/exclusively";
import { failureOf } from "@/lib/platform/explain";
import type { Platform } from "@/lib/platform/platform";
import { Problem } from "@/lib/platform/problem";
import { getJob, type JobKind, type JobOf, type Next, readJob } from "./job";

const LOOK_AGAIN_MS = 100;

interface Options {
  signal?: AbortSignal;
  /** What to do if another process is working on it. */
  ifBusy?: "wait" | "skip";
}

/** Takes a job's steps until it ends or has to wait. What a step throws is noted on the job, and thrown on. */
export async function runJob<Input, Result, Host extends Platform>(
  host: Host,
  kind: JobKind<Input, Result, Host>,
  id: string,
  { signal, ifBusy = "wait" }: Options = {},
): Promise<void> {
  const { db, clock } = host;
  const running = { id, kind: kind.name, state: "running" } as const;

  async function takeStep(row: Job, cutOff: AbortSignal): Promise<Next> {
    const job = readJob(kind, row);
    const next = await (job.stoppedByName
      ? (kind.settle?.(host, job, cutOff) ?? "stopped")
      : kind.step(host, job, cutOff));
    if (next === "more" || next === "later" || (typeof next === "object" && "heldUp" in next)) {
      const failure = typeof next === "object" ? next.heldUp : null;
      if (failure !== job.failure) await db.job.updateMany({ where: running, data: { failure } });
    } else if (next === "waiting") {
      // One that was asked to stop meanwhile is left running, for the next step to end.
      await db.job.updateMany({ where: { ...running, stoppedByName: null }, data: { state: next, failure: null } });
      return "more";
    } else {
      const now = await clock.now();
      await db.$transaction((tx) => endJob(tx, kind, id, next, now));
    }
    return next;
  }

  await exclusively(host, `job ${id}`, ifBusy, async (lost) => {
    try {
      while (!signal?.aborted && !lost.aborted) {
        const row = await db.job.findUnique({ where: running });
        if (!row || (await takeStep(row, signal ?? lost)) !== "more") return;
      }
    } catch (error) {
      const failure = failureOf(error);
      // A step may trip over a job that was stopped or discarded under it, which is no failure.
      if ((await db.job.updateMany({ where: running, data: { failure } })).count > 0) throw error;
    }
  });
}

/**
 * Runs a job here until it ends or waits for a person, for a command or a test that cannot count on a worker.
 * `meanwhile` does whatever the job waits for.
 */
export async function finishJob<Input, Result, Host extends Platform>(
  host: Host,
  kind: JobKind<Input, Result, Host>,
  id: string,
  meanwhile?: () => Promise<unknown>,
): Promise<JobOf<Input, Result>> {
  for (;;) {
    await runJob(host, kind, id);
    const job = await getJob(host, kind, id);
    if (!job) throw new Problem("That job has been discarded.");
    if (job.state !== "running") return job;
    await Promise.all([meanwhile?.(), wait(LOOK_AGAIN_MS)]);
  }
}

/** A job ends once. The runner calls this, and so may a transaction that must end it along with its own work. */
export async function endJob<Input, Result>(
  tx: Transaction,
  kind: Pick<JobKind<Input, Result>, "name" | "input" | "result" | "onEnd">,
  id: string,
  end: "done" | "stopped" | { failed: string },
  now: Date,
): Promise<void> {
  const [state, failure] = typeof end === "string" ? [end, null] : (["failed", end.failed] as const);
  const [job] = await tx.job.updateManyAndReturn({
    where: { id, endedAt: null },
    data: { state, failure, endedAt: now },
  });
  if (job) await kind.onEnd?.(tx, readJob(kind, job), now);
}

/** What is done stays done. If a step is in hand, the job ends after it. One that is not running is left as it is. */
export async function stopJob<Input, Result, Host extends Platform>(
  host: Host,
  kind: JobKind<Input, Result, Host>,
  actor: Actor,
  id: string,
): Promise<void> {
  const now = await host.clock.now();
  const asked = await host.db.$transaction(async (tx) => {
    const [job] = await tx.job.updateManyAndReturn({
      where: { id, kind: kind.name, state: "running", stoppedByName: null },
      data: { stoppedById: actor.id, stoppedByName: actor.name },
    });
    if (job) await kind.onStop?.(tx, readJob(kind, job), actor, now);
    if (job && kind.stopsAtOnce) await endJob(tx, kind, id, "stopped", now);
    return job;
  });
  if (asked) await runJob(host, kind, id, { ifBusy: "skip" });
}
