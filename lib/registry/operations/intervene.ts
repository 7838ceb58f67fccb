// What staff can do about an operation that is still open.
import { z } from "zod";
import { type Actor, audit } from "@/lib/platform/audit";
import { type Operation, toJson, type Transaction } from "@/lib/platform/database";
import { Problem } from "@/lib/platform/problem";
import { typedText } from "@/lib/platform/typed-text";
import type { Registries } from "@/lib/registry/registries";
import { addressesOf, isHostWrite, leavesHostWith } from "@/lib/registry/hosts";
import type { Registry } from "@/lib/registry/registry";
import { storedProgress } from "@/lib/registry/stored";
import type { Write, WriteResult } from "@/lib/registry/writes";
import { isReadable, type Journal, writeOf } from "./journal";
import { type OperationView, viewOperation } from "./operation-view";
import { apply, withdrawnBy } from "./settle";
import { tryNow } from "./submit";

export const operationInput = z.object({ operationId: z.guid() });
export type OperationInput = z.output<typeof operationInput>;

export const reviewInput = operationInput.extend({
  decision: z.enum(["done", "notDone", "sendAgain"], "Say what became of it."),
  note: typedText("what you found", 500),
});

/** Locks an operation that no process is working on. */
async function lockIdle(tx: Transaction, id: string): Promise<Operation> {
  await tx.$executeRaw`SELECT FROM "Operation" WHERE id = ${id}::uuid FOR UPDATE`;
  const operation = await tx.operation.findUnique({ where: { id } });
  if (!operation) throw new Problem("There is no such operation.");
  if (operation.claim) throw new Problem("Rehita is working on this at the moment. Try again in a few seconds.");
  return operation;
}

/** Takes back a write that the registry cannot have. */
export async function withdrawOperation(
  journal: Journal,
  actor: Actor,
  { operationId }: OperationInput,
): Promise<OperationView> {
  const now = await journal.clock.now();
  return journal.db.$transaction(async (tx) => {
    const operation = await lockIdle(tx, operationId);
    if (!viewOperation(operation).canWithdraw) {
      throw new Problem("This may have reached the registry, so it can no longer be withdrawn.");
    }
    await apply(journal, tx, now, "", { operation, move: withdrawnBy(actor) });
    return viewOperation(await tx.operation.findUniqueOrThrow({ where: { id: operationId } }));
  });
}

/** Cuts a back-off short, even for a registry that is held off. One in review is asked about again. */
export async function retryOperation(
  journal: Journal,
  _actor: Actor,
  { operationId }: OperationInput,
): Promise<OperationView> {
  const dueAt = journal.clock.real();
  const { count } = await journal.db.operation.updateMany({
    where: { id: operationId, claim: null, state: "review" },
    data: { state: "unknown", dueAt },
  });
  if (count === 0) await journal.db.operation.updateMany({ where: { id: operationId, claim: null }, data: { dueAt } });
  const get: Registries["get"] = (connectionId) => journal.registries.get(connectionId, { evenIfHeldOff: true });
  return tryNow({ ...journal, registries: { ...journal.registries, get } }, operationId);
}

/** A person's word on a write that the registry could not settle. "Done" charges the customer, as a reply would. */
export async function settleReview(
  journal: Journal,
  actor: Actor,
  { operationId, decision, note }: z.output<typeof reviewInput>,
): Promise<OperationView> {
  const seen = await journal.db.operation.findUnique({ where: { id: operationId } });
  if (!seen) throw new Problem("There is no such operation.");
  if (decision !== "notDone" && !isReadable(journal, seen)) {
    throw new Problem("Rehita cannot read what it stored for this, so it can only be marked as not done.", {
      field: "decision",
    });
  }
  const registry = await journal.registries.get(seen.connectionId);
  const now = await journal.clock.now();
  const result = decision === "done" ? await readBack(registry, writeOf(seen), now) : undefined;

  await journal.db.$transaction(async (tx) => {
    const operation = await lockIdle(tx, operationId);
    if (operation.state !== "review") throw new Problem("This is no longer in review: it has been resolved.");
    const said = { done: "Marked as done", notDone: "Marked as not done", sendAgain: "Sent again" }[decision];
    const summary = `${said}: ${operation.summary}. ${note}`;
    await audit(tx, { at: now, actor, event: "operation.review", subject: operation.subject, summary, operationId });

    if (decision === "sendAgain") {
      const data = { state: "queued", attempts: 0, batchLimit: 1, dueAt: journal.clock.real() } as const;
      // A step that the registry once accepted would otherwise be waited for, and not sent.
      const progress = toJson({
        ...storedProgress.parse(operation.progress),
        accepted: undefined,
        decision: undefined,
      });
      await tx.operation.update({ where: { id: operationId }, data: { ...data, progress } });
    } else {
      const fault = { id: "MARKED_NOT_DONE", message: `${actor.name} marked it as not done: ${note}` };
      const move = result ? ({ to: "done", result } as const) : ({ to: "refused", fault } as const);
      await apply(journal, tx, now, registry.registrarId, { operation, move });
    }
  });
  return tryNow(journal, operationId);
}

/** What the registry holds now, in place of the reply that never came. It refuses what the registry contradicts. */
async function readBack(registry: Registry, write: Write, at: Date): Promise<WriteResult> {
  const contradicted = (what: string): Problem =>
    new Problem(`The registry shows that ${what}, so this cannot be marked as done.`, { field: "decision" });

  if ("handleId" in write) {
    const handle = (await registry.readHandles([write.handleId])).get(write.handleId);
    if (write.type === "deleteHandle" && handle) throw contradicted("the handle still exists");
    if (write.type !== "deleteHandle" && !handle) throw contradicted("there is no such handle");
    return { at, handle };
  }
  if (!("name" in write)) return { at };

  const domain = (await registry.readDomains([write.name])).get(write.name);
  const transfer = /^(answerTransfer|transferDomain)$/.test(write.type) && (await registry.readTransfer(write.name));
  if (write.type === "answerTransfer") {
    if (transfer && transfer.state === "waiting") throw contradicted("the transfer is still waiting");
    return { at, domain, transfer: transfer || undefined };
  }
  if (!domain) {
    if (write.type === "cancelDomain") return { at, released: true };
    if (transfer && transfer.direction === "in" && transfer.state === "waiting") return { at, transfer };
    throw contradicted("the domain is not ours");
  }
  if (isHostWrite(write)) {
    const addresses = addressesOf(domain, write.host);
    const unlike = write.type === "deleteHost" ? "the host still exists" : "the host has other addresses";
    if (!leavesHostWith(write, addresses)) throw contradicted(addresses ? unlike : "there is no such host");
  }
  if (write.type === "renewDomain" && domain.expiresAt <= new Date(write.currentExpiry)) {
    throw contradicted("the expiry has not moved");
  }
  if (write.type === "cancelDomain" && domain.status === "active") throw contradicted("the domain is active");
  if (write.type === "restoreDomain" && domain.status !== "active") throw contradicted("it is still cancelled");
  return { at, domain };
}
