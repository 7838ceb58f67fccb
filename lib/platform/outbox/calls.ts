import { DAY_MS } from "@/lib/platform/calendar";
import type { OutboxCall, Prisma, Transaction } from "@/lib/platform/database";
import type { Platform } from "@/lib/platform/platform";

const LISTED = 50;
const KEPT_MS = 30 * DAY_MS;
const failed = { state: "failed" } satisfies Prisma.OutboxCallWhereInput;
const delayed = { state: "queued", failure: { not: null } } satisfies Prisma.OutboxCallWhereInput;
export const dropped = { state: "dropped", sealedPayload: null } satisfies Prisma.OutboxCallUpdateInput;

export interface NewCall extends Pick<Prisma.OutboxCallCreateInput, "recipient" | "lane" | "key" | "expiresAt"> {
  payload: object;
}

/** Call it in the transaction that causes them. Gives each one's id, or none where its key has been used. */
export async function queueCalls(
  { platform, tx }: { platform: Platform; tx: Transaction },
  kind: string,
  calls: NewCall[],
): Promise<(string | undefined)[]> {
  const now = platform.clock.real();
  const data = calls.map(({ payload, ...call }) => {
    return { ...call, kind, sealedPayload: platform.secrets.seal(JSON.stringify(payload)), queuedAt: now, dueAt: now };
  });
  const select = { id: true, sealedPayload: true };
  const queued = await tx.outboxCall.createManyAndReturn({ data, skipDuplicates: true, select });
  // No two sealings are alike.
  const ids = new Map(queued.map(({ id, sealedPayload }) => [sealedPayload, id]));
  return data.map(({ sealedPayload }) => ids.get(sealedPayload));
}

export type CallCounts = Record<"failed" | "delayed" | "waiting", number>;

export async function countCalls({ db }: Platform, kind: string): Promise<CallCounts> {
  const count = (where: Prisma.OutboxCallWhereInput): Promise<number> =>
    db.outboxCall.count({ where: { kind, ...where } });
  return { failed: await count(failed), delayed: await count(delayed), waiting: await count({ state: "queued" }) };
}

/** What a call says stays sealed, even from staff: a mail may be a way in to a customer's domains. */
export const callStanding = { id: true, recipient: true, state: true, failure: true, queuedAt: true };
export type CallStanding = Pick<OutboxCall, keyof typeof callStanding>;

/** The newest of those that have failed or are held up. */
export function listStuckCalls({ db }: Platform, kind: string): Promise<CallStanding[]> {
  return db.outboxCall.findMany({
    where: { kind, OR: [failed, delayed] },
    select: callStanding,
    orderBy: { id: "desc" },
    take: LISTED,
  });
}

/** Tries all that are stuck again, or gives up those that have failed. Says how many. */
export async function settleStuckCalls(
  { platform, tx }: { platform: Platform; tx: Transaction },
  kind: string,
  decision: "retry" | "drop",
): Promise<number> {
  const afresh = { state: "queued", attempts: 0, dueAt: platform.clock.real(), failure: null } as const;
  const [OR, data] = decision === "retry" ? [[failed, delayed], afresh] : [[failed], dropped];
  return (await tx.outboxCall.updateMany({ where: { kind, OR }, data })).count;
}

/** Gives up old calls, and forgets those that are `unneeded`. One with a key stays, so that it is never queued again. */
export async function tidyCalls(
  { db, clock }: Platform,
  kind: string,
  unneeded: Prisma.OutboxCallWhereInput,
): Promise<void> {
  const old = { kind, dueAt: { lt: new Date(clock.real().getTime() - KEPT_MS) } };
  await db.outboxCall.updateMany({ where: { ...old, state: { in: ["queued", "failed"] } }, data: dropped });
  await db.outboxCall.deleteMany({ where: { ...old, ...unneeded, state: { in: ["sent", "dropped"] }, key: null } });
}
