import type { Actor } from "@/lib/platform/audit";
import { backOffMs } from "@/lib/platform/back-off";
import { type Operation, toJson, type Transaction } from "@/lib/platform/database";
import { tryEach } from "@/lib/platform/lists";
import { heldOff, HOLD_OFF_MS } from "@/lib/registry/breaker";
import type { Fault } from "@/lib/registry/model";
import { describeRefusal, PARTLY_DONE, type WriteResult } from "@/lib/registry/writes";
import { auditWrite } from "./audit-write";
import { announce, operationSettled, operationUnconfirmed } from "./events";
import { isReadable, type Journal, kindOf, type Recording, type Recordings, type Settling } from "./journal";
import { newActionId } from "./queue";

export type Move =
  | { to: "done"; result: WriteResult }
  | { to: "refused" | "unknown" | "pending" | "review"; fault: Fault }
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

/** Records each verdict, if this claim still holds its operation. One that cannot be recorded spoils no other. */
export async function settle(journal: Journal, claim: string, registrarId: string, verdicts: Verdict[]): Promise<void> {
  const now = await journal.clock.now();
  const record = (some: Verdict[]): Promise<void> =>
    journal.db.$transaction(async (tx) => {
      const held = await tx.$queryRaw<{ id: string }[]>`
        SELECT id FROM "Operation" WHERE claim = ${claim}::uuid FOR UPDATE`;
      const alike = new Map<string, Recordings<unknown>>();
      for (const { operation, move } of some.filter((verdict) => held.some(({ id }) => id === verdict.operation.id))) {
        if (move.to === "done" && kindOf(journal, operation).recordAll) {
          const recording = { ...settling(journal, tx, now, operation), result: move.result, registrarId };
          alike.set(operation.kind, [...(alike.get(operation.kind) ?? []), recording] as Recordings<unknown>);
        } else {
          await apply(journal, tx, now, registrarId, { operation, move });
        }
      }
      for (const recordings of alike.values()) await finish(journal, recordings);
    });

  try {
    await record(verdicts);
  } catch (error) {
    if (verdicts.length === 1) throw error;
    await tryEach(verdicts, (verdict) => record([verdict]));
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
  if (move.to === "done") {
    await finish(journal, [{ ...settling(journal, tx, now, operation), result: move.result, registrarId }]);
  } else if (move.to === "refused") {
    await refuse(journal, tx, now, operation, move.fault);
  } else {
    // The registry was not asked, so this was no try.
    const untried = move.fault.id === heldOff.id && { attempts: { decrement: 1 } };
    const waitMs = untried ? HOLD_OFF_MS : move.to === "queued" && move.atOnce ? 0 : backOffMs(operation.attempts || 1);
    const requeued = move.to === "queued" && {
      batchLimit: move.batchLimit,
      // The looks that it took while the registry decided were no failures to arrive.
      attempts: operation.state === "pending" ? 1 : undefined,
      // A send that the registry is known to have passed over leaves no copy about.
      ...(move.newId ? { actionId: newActionId(), sentAt: null } : { sentAt: operation.sentAt }),
    };
    const dueAt = new Date(journal.clock.real().getTime() + waitMs);
    await tx.operation.update({
      where: { id: operation.id },
      select: { id: true },
      data: { ...released, ...requeued, ...untried, state: move.to, fault: toJson(move.fault), dueAt },
    });
  }
}

/** Marks operations of one kind as done, and records what they did. */
async function finish(journal: Journal, recordings: Recordings<unknown>): Promise<void> {
  const [{ tx, now, operation }] = recordings;
  await tx.$executeRaw`
    UPDATE "Operation" o SET state = 'done', "settledAt" = ${now}, claim = NULL, "claimedUntil" = NULL,
      "sealedCode" = NULL, "sealedIssued" = done."sealedIssued", result = done.result, fault = done.fault
    FROM jsonb_to_recordset(${JSON.stringify(recordings.map(outcomeOf))}::jsonb)
      AS done (id uuid, "sealedIssued" text, result jsonb, fault jsonb)
    WHERE o.id = done.id AND o.id = ANY(${recordings.map((each) => each.operation.id)}::uuid[])`;
  const kind = kindOf(journal, operation);
  if (kind.recordAll) await kind.recordAll(recordings);
  else for (const recording of recordings) await kind.record(recording);
  await announce({ tx, now }, operationSettled, ...recordings.map((each) => each.operation));
}

function outcomeOf({ platform, operation, result }: Recording<unknown>): object {
  const { at, issuedCode, domain, released: freed, transfer, shortfall } = result;
  const waitsUntil = !domain && transfer?.state === "waiting" ? transfer.decidedAt : undefined;
  return {
    id: operation.id,
    sealedIssued: issuedCode && platform.secrets.seal(issuedCode),
    result: { at, expiresAt: domain?.expiresAt, released: freed, waitsUntil },
    fault: shortfall,
  };
}

function settling(journal: Journal, tx: Transaction, now: Date, operation: Operation): Settling<unknown> {
  const input = kindOf(journal, operation).input.parse(operation.input);
  const actor = { id: operation.actorId, name: operation.actorName };
  return { platform: journal, tx, now, actor, background: operation.background, operation, input };
}

async function refuse(journal: Journal, tx: Transaction, now: Date, operation: Operation, fault: Fault): Promise<void> {
  await tx.operation.update({
    where: { id: operation.id },
    data: { ...released, state: "refused", settledAt: now, sealedCode: null, fault: toJson(fault) },
  });
  // The cache lacks what a step has left changed, and may hold what an earlier try did before it was undone.
  if (operation.subject.startsWith("domain:") && (fault.id === PARTLY_DONE || operation.progress)) {
    await announce({ tx, now }, operationUnconfirmed, operation);
  }
  if (isReadable(journal, operation)) {
    await kindOf(journal, operation).refused?.(settling(journal, tx, now, operation), fault);
  }
  await announce({ tx, now }, operationSettled, operation);
  const summary = `${describeRefusal(fault)}: ${operation.summary}. ${fault.message}`;
  await auditWrite({ tx, now, operation }, summary, { event: `${operation.kind}.refused` });

  const dependants = await tx.operation.findMany({ where: { state: "queued", after: { has: operation.id } } });
  for (const dependant of dependants) await refuse(journal, tx, now, dependant, earlierStepFault(operation, fault));
}

export function earlierStepFault({ summary }: Operation, fault: Fault): Fault {
  return { ...fault, message: `An earlier step was not done ("${summary}"). ${fault.message}` };
}
