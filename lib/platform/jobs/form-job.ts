// A use case that is too long for a request. Its form starts it as a job, and follows that to its answer.
import { z } from "zod";
import type { Actor } from "@/lib/platform/audit";
import type { Job, Transaction } from "@/lib/platform/database";
import type { Platform } from "@/lib/platform/platform";
import { Problem } from "@/lib/platform/problem";
import { actorOf, type JobKind, lockJob, noteProgress, startJob } from "./job";
import { endJob } from "./run-job";

/** `value` only carries the type of the job's answer to the form. */
type Queued<Value> = { jobId: string; value?: Value };

/** What the action answers. Work that is sure to be short needs no job. */
export type Started<Value> = Queued<Value> | { value: Value };

/** How the use case speaks to its job. Both calls throw once it is to stop, which undoes the transaction in hand. */
export interface Watch<Value> {
  /** What `keep` kept before a crash. */
  soFar: Value | undefined;
  report(stage: string, done?: number, total?: number): Promise<void>;
  /** Last in each transaction that stores work, so that the job always says just what is stored. */
  keep(tx: Transaction, value: Value, then: "more" | "done"): Promise<void>;
}

interface Definition<Input, Value, Host extends Platform> extends Pick<JobKind, "name" | "mayStop"> {
  title: string;
  input: z.ZodType<Input>;
  value: z.ZodType<Value>;
  /** It is begun again after a crash. A `Problem` that it throws ends the job. */
  work(host: Host, actor: Actor, input: Input, watch: Watch<Value>): Promise<Value>;
}

type Answer<Value> = { value?: Value; field?: string };

export interface FormJob<Input, Value, Host extends Platform = Platform> extends JobKind<Input, Answer<Value>, Host> {
  start: (platform: Platform, actor: Actor, input: Input) => Promise<Queued<Value>>;
}

class Interrupted extends Error {}

const answerOf = <Value>(value: z.ZodType<Value>): z.ZodType<Answer<Value>> =>
  z.object({ value: value.optional(), field: z.string().optional() });

export function formJob<Input extends object, Value, Host extends Platform = Platform>(
  definition: Definition<Input, Value, Host>,
): FormJob<Input, Value, Host> {
  const kind: FormJob<Input, Value, Host> = {
    ...definition,
    result: answerOf(definition.value),
    keptDays: 7,
    async start({ db, clock }, actor, input) {
      const job = { actor, input, title: definition.title, stage: "Waiting for the worker", now: await clock.now() };
      return { jobId: (await startJob(db, kind, job)).id };
    },
    async step(host, job, signal) {
      const [{ db, clock }, { id }] = [host, job];
      const goOnIf = (row: Job | null): void => {
        if (signal.aborted || row?.state !== "running" || row.stoppedByName) throw new Interrupted();
      };
      let soFar = job.result?.value;
      const watch: Watch<Value> = {
        soFar,
        async report(stage, done = 0, total) {
          goOnIf(await db.job.update({ where: { id }, data: { stage, done, total: total ?? null, failure: null } }));
        },
        async keep(tx, value, then) {
          goOnIf(await lockJob(tx, id));
          await noteProgress(tx, id, { result: { value: (soFar = value) } });
          if (then === "done") await endJob(tx, kind, id, "done", await clock.now());
        },
      };
      try {
        await watch.report(definition.title);
        const value = await definition.work(host, actorOf(job), job.input, watch);
        await noteProgress(db, id, { result: { value } });
        return "done";
      } catch (error) {
        if (error instanceof Interrupted) return "more";
        if (!(error instanceof Problem)) throw error;
        await noteProgress(db, id, { result: { value: soFar, field: error.field } });
        return { failed: error.message };
      }
    },
  };
  return kind;
}

export type FollowedJob = Omit<Job, "input" | "result"> & Answer<unknown>;

const omit = { input: true } as const;

function followed({ result, ...job }: Omit<Job, "input">): FollowedJob {
  return { ...job, ...answerOf(z.unknown()).safeParse(result).data };
}

export async function getOwnJob({ db }: Platform, actor: Actor, { id }: { id: string }): Promise<FollowedJob> {
  const job = await db.job.findFirst({ where: { id, actorId: actor.id }, omit });
  if (!job) throw new Problem("There is no such job. It may have been discarded.");
  return followed(job);
}

/** For whoever left the form, and for their colleagues: those that are running, and the last if it came to grief. */
export async function listUnfinished({ db }: Platform, { name: kind }: { name: string }): Promise<FollowedJob[]> {
  const [running, last] = await Promise.all([
    db.job.findMany({ where: { kind, state: "running" }, orderBy: { id: "asc" }, omit }),
    db.job.findFirst({ where: { kind }, orderBy: { id: "desc" }, omit }),
  ]);
  return [...running, ...(last?.state === "failed" || last?.state === "stopped" ? [last] : [])].map(followed);
}
