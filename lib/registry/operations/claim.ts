import { randomUUID } from "node:crypto";
import { type Operation, Prisma, type Restore, toJson, type Transaction } from "@/lib/platform/database";
import { lock } from "@/lib/platform/locks";
import type { Platform } from "@/lib/platform/platform";
import { restoreHold } from "@/lib/platform/restore-hold";
import type { Fault } from "@/lib/registry/model";

/** Operations of one connection and one state, each on its own subject, that one process holds. */
export interface Batch {
  claim: string;
  connectionId: string;
  state: "queued" | "unknown" | "pending";
  operations: Operation[];
}

/** Finds a row whenever there may be something to claim, now or after a back-off or a lease has run out. */
export const OPEN_OPERATIONS = `SELECT FROM "Operation" WHERE state IN ('queued', 'sent', 'unknown', 'pending')`;

export const LEASE_MS = 10_000;
const HEARTBEAT_MS = 3_000;
const MAX_BATCH = 50;

const senderDied: Fault = {
  id: "SENDER_STOPPED",
  message: "Rehita stopped after it sent this, and before it recorded the answer.",
  advice: "It is asking the registry what became of it.",
};

type Candidate = Pick<Operation, "id" | "connectionId" | "batchLimit" | "background"> & Pick<Batch, "state">;

/** With `subjects`, that includes a write whose first try is being kept for its own request. */
type Scope = { subjects: string[] } | { connectionId?: string };

/** The connections that may have something to claim. */
export function busyConnections({ db }: Platform): Promise<{ id: string }[]> {
  return db.$queryRaw`
    SELECT c.id FROM "Connection" c, LATERAL (${Prisma.raw(OPEN_OPERATIONS)} AND "connectionId" = c.id LIMIT 1) open`;
}

/** A restored portal still asks what became of a write, but sends only what somebody has asked for since. */
export function heldOperations({ lastOperation }: Restore): Prisma.OperationWhereInput {
  return { state: "queued", OR: [{ background: true }, { position: { lte: lastOperation } }] };
}

/** Takes the next work that is due, within the scope. */
export async function claimBatch({ db, clock }: Platform, scope: Scope = {}): Promise<Batch | undefined> {
  return db.$transaction(async (tx) => {
    // One claimer at a time: whether a write may go depends on its neighbours' rows, which row locks do not cover.
    await lock(tx, "operation claims");
    const now = clock.real();
    await releaseLapsed(tx, now);

    const doubted = await due(tx, ["unknown", "pending"], now, scope);
    const queued = await due(tx, ["queued"], now, scope, await restoreHold(tx));
    // Doubt is settled first, unless it is bulk work's and somebody is waiting for a write.
    const isSending = !doubted[0] || (doubted[0].background && queued[0]?.background === false);
    const chosen = fill(isSending ? queued : doubted.slice(0, 10));
    if (!chosen[0]) return undefined;

    const { state } = chosen[0];
    const claim = randomUUID();
    const operations = await tx.operation.updateManyAndReturn({
      where: { id: { in: chosen.map(({ id }) => id) }, state },
      data: { claim, claimedUntil: new Date(now.getTime() + LEASE_MS), attempts: { increment: 1 } },
    });
    operations.sort((a, b) => a.position - b.position);
    return { claim, connectionId: chosen[0].connectionId, state, operations };
  });
}

async function releaseLapsed(tx: Transaction, now: Date): Promise<void> {
  // A row that is locked is being recorded at this moment, so its holder is alive.
  await tx.$executeRaw`
    UPDATE "Operation" SET claim = NULL, "claimedUntil" = NULL, "dueAt" = ${now},
      fault = CASE WHEN state = 'sent' THEN ${JSON.stringify(toJson(senderDied))}::jsonb ELSE fault END,
      state = CASE WHEN state = 'sent' THEN 'unknown' ELSE state END
    WHERE id IN (
      SELECT id FROM "Operation" WHERE claim IS NOT NULL AND "claimedUntil" < ${now} FOR UPDATE SKIP LOCKED)`;
}

function readyIn(scope: Scope, now: Date): Prisma.Sql {
  const isDue = Prisma.sql`o."dueAt" <= ${now}`;
  if ("subjects" in scope) {
    return Prisma.sql`o.subject = ANY(${scope.subjects}) AND (${isDue} OR o.attempts = 0 AND o.fault IS NULL)`;
  }
  return scope.connectionId ? Prisma.sql`o."connectionId" = ${scope.connectionId}::uuid AND ${isDue}` : isDue;
}

function due(
  tx: Transaction,
  states: Batch["state"][],
  now: Date,
  scope: Scope,
  hold?: Restore | null,
): Promise<Candidate[]> {
  const notHeld = hold ? Prisma.sql`AND NOT o.background AND o.position > ${hold.lastOperation}` : Prisma.empty;
  return tx.$queryRaw<Candidate[]>`
    SELECT o.id, o."connectionId", o."batchLimit", o.background, o.state FROM "Operation" o
    WHERE o.state = ANY(${states}::"OperationState"[]) AND o.claim IS NULL AND ${readyIn(scope, now)} ${notHeld}
      AND NOT EXISTS (SELECT FROM "Operation" a WHERE a.id = ANY(o.after) AND a.state NOT IN ('done', 'refused'))
      AND NOT EXISTS (
        SELECT FROM "Operation" e
        WHERE e.subject = o.subject AND e.id <> o.id AND e.state NOT IN ('done', 'refused')
          AND (e.claim IS NOT NULL OR (e.urgent, o.position) > (o.urgent, e.position)))
    ORDER BY o.background, o.position LIMIT ${MAX_BATCH}`;
}

/** The first candidate, with as many of its like as every one of them allows. */
function fill(candidates: Candidate[]): Candidate[] {
  const [first] = candidates;
  const alike = (other: Candidate): boolean =>
    other.connectionId === first?.connectionId &&
    other.state === first.state &&
    other.background === first.background &&
    other.batchLimit === first.batchLimit;
  return candidates.filter(alike).slice(0, first?.batchLimit ?? MAX_BATCH);
}

/** Keeps a claim alive while the work runs. A claim that lapses means that its holder died. */
export async function holdClaim(platform: Platform, claim: string, work: () => Promise<void>): Promise<void> {
  const heartbeat = setInterval(() => {
    const until = new Date(platform.clock.real().getTime() + LEASE_MS);
    platform.db.$executeRaw`
      UPDATE "Operation" SET "claimedUntil" = ${until}
      WHERE id IN (SELECT id FROM "Operation" WHERE claim = ${claim}::uuid FOR UPDATE SKIP LOCKED)`.catch(
      (err: unknown) => platform.log.warn({ err }, "A claim could not be renewed"),
    );
  }, HEARTBEAT_MS);
  await work().finally(() => clearInterval(heartbeat));
}
