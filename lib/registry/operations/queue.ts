import { createHmac, randomUUID } from "node:crypto";
import type { Actor } from "@/lib/platform/audit";
import { type Operation, type Prisma, toJson } from "@/lib/platform/database";
import { lock } from "@/lib/platform/locks";
import type { Platform } from "@/lib/platform/platform";
import { Problem } from "@/lib/platform/problem";
import { type Draft, type Step, subjectOf } from "./journal";

export interface Submission {
  actor: Actor;
  /** The key that the form was rendered with. */
  key: string;
  /** All that was asked, so that a repeat is told from another request under the same key. */
  request: object;
  background?: boolean;
  /** `performance.now()` when the person began to wait, if the registry has been asked something since. */
  waitingSince?: number;
}

/** Checks the request, queues whatever must come first, and gives the write that the key stands for. */
export type Plan<Input extends object> = (draft: Draft) => Promise<Step<Input>>;

/** Long enough that the request which queued a write gets the first try, not the worker. */
const HEAD_START_MS = 2_000;

export function newActionId(): string {
  return `rehita-${randomUUID().replaceAll("-", "")}`;
}

/** A write as the journal stores it. Without a key it is one that another needs first, or that follows from another. */
export function rowOf<Input extends object>(
  { platform, actor, now, background, triedAtOnce }: Draft,
  step: Step<Input>,
  { key, requestHash } = { key: `step:${randomUUID()}`, requestHash: "" },
): Prisma.OperationCreateManyInput {
  return {
    key,
    requestHash,
    kind: step.kind.name,
    connectionId: step.connectionId,
    subject: subjectOf(step.write),
    summary: step.summary,
    actionId: newActionId(),
    actorId: actor.id,
    actorName: actor.name,
    input: toJson(step.input),
    write: toJson(step.write),
    sealedCode: step.transferCode && platform.secrets.seal(step.transferCode),
    after: step.after ?? [],
    urgent: step.urgent ?? false,
    background,
    dueAt: new Date(platform.clock.real().getTime() + (triedAtOnce ? HEAD_START_MS : 0)),
    createdAt: now,
  };
}

/** Queues a write, in a transaction that is already open. */
export function addStep<Input extends object>(
  draft: Draft,
  step: Step<Input>,
  request?: { key: string; requestHash: string },
): Promise<Operation> {
  return draft.tx.operation.create({ data: rowOf(draft, step, request) });
}

/** Commits a request to the journal, or finds it there. The plan runs only the first time. */
export async function queue<Input extends object>(
  platform: Platform,
  { actor, key, request, background = false }: Submission,
  plan: Plan<Input>,
): Promise<Operation> {
  // Keyed, since a request may hold a transfer code, which is short enough to guess from a plain hash.
  const requestHash = createHmac("sha256", platform.secrets.derive("request hash"))
    .update(JSON.stringify(request))
    .digest("hex");
  const now = await platform.clock.now();

  return platform.db.$transaction(async (tx) => {
    await lock(tx, "operation key", key);
    const earlier = await tx.operation.findUnique({ where: { key } });
    if (earlier && earlier.requestHash !== requestHash) {
      throw new Problem(
        `This form was already sent with other details ("${earlier.summary}"). Look at Operations before you send it again.`,
        { code: "key-reused", field: "key" },
      );
    }
    if (earlier) return earlier;

    const draft: Draft = { platform, tx, actor, now, background, triedAtOnce: !background };
    return addStep(draft, await plan(draft), { key, requestHash });
  });
}
