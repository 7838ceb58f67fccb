// The journal's side of bulk work: many writes to a transaction, in and out.
import { Problem } from "@/lib/platform/problem";
import type { Draft, Journal } from "./journal";
import { addStep, type Plan } from "./queue";
import { apply, withdrawnBy } from "./settle";

export type Queued = { operationId: string } | { problem: Problem };

/**
 * Queues each write under its key, or finds it there. A plan that fails leaves nothing behind, and spoils no other.
 * The caller must hold a lock that keeps others from queueing the same keys.
 */
export async function queueMany(draft: Draft, writes: { key: string; plan: Plan<object> }[]): Promise<Queued[]> {
  const { tx, platform } = draft;
  const earlier = await tx.operation.findMany({
    where: { key: { in: writes.map(({ key }) => key) } },
    select: { id: true, key: true },
  });
  const queued: Queued[] = [];
  for (const { key, plan } of writes) {
    const found = earlier.find((operation) => operation.key === key);
    if (found) {
      queued.push({ operationId: found.id });
      continue;
    }
    await tx.$executeRaw`SAVEPOINT planning`;
    try {
      queued.push({ operationId: (await addStep(draft, await plan(draft), { key, requestHash: "" })).id });
    } catch (err) {
      await tx.$executeRaw`ROLLBACK TO SAVEPOINT planning`;
      if (!(err instanceof Problem)) platform.log.error({ err, key }, "A write could not be planned");
      queued.push({ problem: err instanceof Problem ? err : new Problem("Rehita met a fault of its own.") });
    }
  }
  return queued;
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
