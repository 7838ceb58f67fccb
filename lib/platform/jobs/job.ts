import { z } from "zod";
import type { Actor } from "@/lib/platform/audit";
import { type Job, type Role, toJson, type Transaction } from "@/lib/platform/database";
import type { Platform } from "@/lib/platform/platform";

export type JobOf<Input, Result> = Omit<Job, "input" | "result"> & { input: Input; result: Result | null };

/** What follows a step. */
export type Next =
  /** Another step, at once. */
  | "more"
  /** Another step in a moment, as when it waits for the journal. With `heldUp`, its page says why. */
  | "later"
  | { heldUp: string }
  /** Nothing, until a person's act calls `resumeJob`. */
  | "waiting"
  | "done"
  | "stopped"
  | { failed: string };

/** A sort of long work. Each is listed in `lib/runtime/jobs/kinds.ts`. */
export interface JobKind<Input = unknown, Result = unknown, Host extends Platform = Platform> {
  /** Stored with each job, and shown among the routines, so it never changes. */
  name: string;
  /** These must go on reading what earlier releases stored. */
  input: z.ZodType<Input>;
  result: z.ZodType<Result>;
  /**
   * Does a short stretch of the work, in one process at a time. It may be cut off anywhere and run again, so it calls
   * `noteProgress` in the transaction that does the work. If it throws, the job is held up, and tried again later.
   */
  step(host: Host, job: JobOf<Input, Result>, signal: AbortSignal): Promise<Next>;
  /** Takes the place of `step` once a stop is asked for, where work that has left must be seen to its end. */
  settle?(host: Host, job: JobOf<Input, Result>, signal: AbortSignal): Promise<Next>;
  /** Runs once, in the transaction that ends the job, however it ends. */
  onEnd?(tx: Transaction, job: JobOf<Input, Result>, now: Date): Promise<void>;
  /** Runs once, in the transaction that asks it to stop. */
  onStop?(tx: Transaction, job: JobOf<Input, Result>, actor: Actor, now: Date): Promise<void>;
  /** Without this, nobody can stop it from a page. */
  mayStop?(role: Role, job: JobOf<Input, Result>): boolean;
  /** A stop does not wait for the step in hand, whose transactions must then check `lockJob`. */
  stopsAtOnce?: true;
  /** The running jobs that are worth a step now, where most of them wait for days. */
  due?(host: Host): Promise<Pick<Job, "id" | "title">[]>;
  /** How long it is kept after it ends. Without this, it is kept for good. */
  keptDays?: number;
}

interface NewJob<Input> extends Partial<Pick<Job, "id" | "stage" | "total">> {
  actor: Actor;
  title: string;
  input: Input;
  now: Date;
  state?: "waiting" | "running";
}

/** The worker takes it up once the transaction commits. */
export function startJob<Input extends object>(
  tx: Transaction,
  kind: Pick<JobKind<Input>, "name" | "input">,
  { actor, input, now, state = "running", ...rest }: NewJob<NoInfer<Input>>,
): Promise<Job> {
  const who = { actorId: actor.id, actorName: actor.name };
  return tx.job.create({ data: { ...rest, ...who, kind: kind.name, state, input: toJson(input), createdAt: now } });
}

/** Sets a waiting job going from the start of its progress, in the name of `actor`. False if it was not waiting. */
export async function resumeJob(
  tx: Transaction,
  id: string,
  actor: Actor,
  progress: Partial<Pick<Job, "stage" | "total">> = {},
): Promise<boolean> {
  const { count } = await tx.job.updateMany({
    where: { id, state: "waiting" },
    data: { state: "running", actorId: actor.id, actorName: actor.name, stage: null, done: 0, ...progress },
  });
  return count > 0;
}

export async function noteProgress(
  tx: Transaction,
  id: string,
  { result, ...progress }: Partial<Pick<Job, "stage" | "done" | "total">> & { result?: object },
): Promise<void> {
  await tx.job.update({ where: { id }, data: { ...progress, result: result && toJson(result), failure: null } });
}

/** Gives a job as it stands, and keeps it so until the transaction ends. */
export async function lockJob(tx: Transaction, id: string): Promise<Job | null> {
  await tx.$executeRaw`SELECT FROM "Job" WHERE id = ${id}::uuid FOR NO KEY UPDATE`;
  return tx.job.findUnique({ where: { id } });
}

type Schemas<Input, Result> = Pick<JobKind<Input, Result>, "name" | "input" | "result">;

export function readJob<Input, Result>(kind: Schemas<Input, Result>, job: Job): JobOf<Input, Result> {
  return { ...job, input: kind.input.parse(job.input), result: kind.result.nullable().parse(job.result) };
}

/** The id may be anything, as from an address. */
export async function getJob<Input, Result>(
  { db }: Platform,
  kind: Schemas<Input, Result>,
  id: unknown,
): Promise<JobOf<Input, Result> | null> {
  const { data } = z.guid().safeParse(id);
  const job = data && (await db.job.findUnique({ where: { id: data, kind: kind.name } }));
  return job ? readJob(kind, job) : null;
}

/** For a kind that keeps its business in tables of its own. */
export const noInputOrResult = { input: z.object({}), result: z.object({}) };

export function stopperOf({
  stoppedById,
  stoppedByName,
}: Pick<Job, "stoppedById" | "stoppedByName">): Actor | undefined {
  return stoppedByName ? { id: stoppedById, name: stoppedByName } : undefined;
}

export function actorOf({ actorId, actorName }: Pick<Job, "actorId" | "actorName">): Actor {
  return { id: actorId, name: actorName };
}
