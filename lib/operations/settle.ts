import { type Actor, audit } from "@/lib/platform/audit";
import { type Operation, Prisma, toJson, type Transaction } from "@/lib/platform/database";
import type { Fault } from "@/lib/registry/model";
import type { WriteResult } from "@/lib/registry/writes";
import { type Journal, kindOf, type Settling } from "./journal";
import { newActionId } from "./queue";

export type Move =
  | { to: "done"; result: WriteResult }
  | { to: "refused" | "unknown" | "review"; fault: Fault }
  | { to: "queued"; fault: Fault; newId?: boolean; batchLimit?: number; atOnce?: boolean };

export interface Verdict {
  /** As it stood when it was claimed. */
  operation: Operation;
  move: Move;
}

export function withdrawnBy({ name }: Actor): Move {
  return { to: "refused", fault: { id: "WITHDRAWN", message: `${name} withdrew it before it reached the registry.` } };
}

const released = { claim: null, claimedUntil: null };
const MAX_BACK_OFF_MS = 60_000;

export function backOffMs(attempts: number): number {
  return Math.min(1_000 * 2 ** Math.max(attempts - 1, 0), MAX_BACK_OFF_MS);
}

/** Records each verdict, if this claim still holds its operation. One that cannot be recorded spoils no other. */
export async function settle(journal: Journal, claim: string, registrarId: string, verdicts: Verdict[]): Promise<void> {
  const now = await journal.clock.now();
  const record = (some: Verdict[]): Promise<void> =>
    journal.db.$transaction(async (tx) => {
      const held = await tx.$queryRaw<{ id: string }[]>`
        SELECT id FROM "Operation" WHERE claim = ${claim}::uuid FOR UPDATE`;
      for (const verdict of some) {
        if (held.some(({ id }) => id === verdict.operation.id)) await apply(journal, tx, now, registrarId, verdict);
      }
    });

  try {
    await record(verdicts);
  } catch (error) {
    if (verdicts.length === 1) throw error;
    const failures: unknown[] = [];
    for (const verdict of verdicts) await record([verdict]).catch((failure: unknown) => failures.push(failure));
    if (failures.length > 0) throw failures[0];
  }
}

/** Moves an operation whose row the transaction has locked. */
export async function apply(
  journal: Journal,
  tx: Transaction,
  now: Date,
  registrarId: string,
  { operation, move }: Verdict,
): Promise<void> {
  const where = { id: operation.id };
  const select = { id: true };
  if (move.to === "done") {
    const { at, issuedCode, domain, released: freed, transfer, shortfall } = move.result;
    const waitsUntil = !domain && transfer?.state === "waiting" ? transfer.decidedAt : undefined;
    const sealedIssued = issuedCode && journal.secrets.seal(issuedCode);
    const result = toJson({ at, expiresAt: domain?.expiresAt, released: freed, waitsUntil });
    await tx.operation.update({
      where,
      select,
      data: {
        ...released,
        state: "done",
        settledAt: now,
        sealedCode: null,
        sealedIssued,
        result,
        fault: shortfall ? toJson(shortfall) : Prisma.DbNull,
      },
    });
    await kindOf(journal, operation).record({
      ...settling(journal, tx, now, operation),
      result: move.result,
      registrarId,
    });
    await journal.onSettled?.(settling(journal, tx, now, operation));
  } else if (move.to === "refused") {
    await refuse(journal, tx, now, operation, move.fault);
  } else {
    const waitMs = move.to === "queued" && move.atOnce ? 0 : backOffMs(operation.attempts);
    const requeued = move.to === "queued" && {
      batchLimit: move.batchLimit,
      // A send that the registry is known to have passed over leaves no copy about.
      ...(move.newId ? { actionId: newActionId(), sentAt: null } : { sentAt: operation.sentAt }),
    };
    const dueAt = new Date(journal.clock.real().getTime() + waitMs);
    await tx.operation.update({
      where,
      select,
      data: { ...released, ...requeued, state: move.to, fault: toJson(move.fault), dueAt },
    });
  }
}

function settling(journal: Journal, tx: Transaction, now: Date, operation: Operation): Settling<unknown> {
  const actor = { id: operation.actorId, name: operation.actorName };
  return { platform: journal, tx, now, actor, background: operation.background, operation, input: operation.input };
}

async function refuse(journal: Journal, tx: Transaction, now: Date, operation: Operation, fault: Fault): Promise<void> {
  await tx.operation.update({
    where: { id: operation.id },
    data: { ...released, state: "refused", settledAt: now, sealedCode: null, fault: toJson(fault) },
  });
  const context = settling(journal, tx, now, operation);
  await kindOf(journal, operation).refused?.(context, fault);
  await journal.onSettled?.(context, fault);
  await audit(tx, {
    at: now,
    actor: context.actor,
    event: `${operation.kind}.refused`,
    subject: operation.subject,
    summary: `Not done: ${operation.summary}. ${fault.message}`,
    operationId: operation.id,
  });

  const dependants = await tx.operation.findMany({ where: { state: "queued", after: { has: operation.id } } });
  for (const dependant of dependants) await refuse(journal, tx, now, dependant, earlierStepFault(operation, fault));
}

export function earlierStepFault({ summary }: Operation, fault: Fault): Fault {
  return { ...fault, message: `An earlier step was not done ("${summary}"). ${fault.message}` };
}
