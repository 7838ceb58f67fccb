// The journal's side of bulk work: many writes to a transaction, in and out.
import { failureOf } from "@/lib/platform/explain";
import { Problem } from "@/lib/platform/problem";
import type { Draft, Journal, Step } from "./journal";
import { addStep, type Plan, rowOf } from "./queue";
import { apply, withdrawnBy } from "./settle";

export type Queued = { operationId: string } | { problem: Problem };

/**
 * Queues each write under its key, or finds it there. A plan that fails leaves nothing behind, and spoils no other.
 * The caller must hold a lock that keeps others from queueing the same keys.
 */
export async function queueMany(draft: Draft, writes: { key: string; plan: Plan<object> }[]): Promise<Queued[]> {
  const { tx } = draft;
  const outcomes = await findQueued(draft, writes);
  for (const { key, plan } of writes) {
    if (outcomes.has(key)) continue;
    await tx.$executeRaw`SAVEPOINT planning`;
    try {
      outcomes.set(key, { operationId: (await addStep(draft, await plan(draft), { key, requestHash: "" })).id });
    } catch (err) {
      await tx.$executeRaw`ROLLBACK TO SAVEPOINT planning`;
      outcomes.set(key, unplanned(draft, key, err));
    }
  }
  return writes.map(({ key }) => outcomes.get(key) as Queued);
}

/** The same in one statement, for plans that need nothing more from the database. */
export async function queueTogether(draft: Draft, writes: { key: string; plan: () => Step }[]): Promise<Queued[]> {
  const outcomes = await findQueued(draft, writes);
  const data = writes.flatMap(({ key, plan }) => {
    try {
      return outcomes.has(key) ? [] : rowOf(draft, plan(), { key, requestHash: "" });
    } catch (err) {
      outcomes.set(key, unplanned(draft, key, err));
      return [];
    }
  });
  const made = await draft.tx.operation.createManyAndReturn({ data, select: { id: true, key: true } });
  for (const { id, key } of made) outcomes.set(key, { operationId: id });
  return writes.map(({ key }) => outcomes.get(key) as Queued);
}

async function findQueued({ tx }: Draft, writes: { key: string }[]): Promise<Map<string, Queued>> {
  const where = { key: { in: writes.map(({ key }) => key) } };
  const earlier = await tx.operation.findMany({ where, select: { id: true, key: true } });
  return new Map(earlier.map(({ id, key }) => [key, { operationId: id }]));
}

function unplanned({ platform }: Draft, key: string, err: unknown): Queued {
  if (err instanceof Problem) return { problem: err };
  platform.log.error({ err, key }, "A write could not be planned");
  return { problem: new Problem(failureOf(err)) };
}

/** Takes back those of the writes that the registry cannot have and no process is working on. Gives their ids. */
export async function withdrawMany(journal: Journal, { tx, actor, now }: Draft, ids: string[]): Promise<string[]> {
  const idle = await tx.$queryRaw<{ id: string }[]>`
    SELECT id FROM "Operation"
    WHERE id = ANY(${ids}::uuid[]) AND state = 'queued' AND "sentAt" IS NULL AND claim IS NULL
    FOR UPDATE SKIP LOCKED`;
  const operations = await tx.operation.findMany({ where: { id: { in: idle.map(({ id }) => id) } } });
  for (const operation of operations) await apply(journal, tx, now, "", { operation, move: withdrawnBy(actor) });
  return operations.map(({ id }) => id);
}
