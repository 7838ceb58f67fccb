import type { z } from "zod";
import { backOffMs } from "@/lib/platform/back-off";
import { DAY_MS } from "@/lib/platform/calendar";
import type { OutboxCall, Prisma } from "@/lib/platform/database";
import { exclusively } from "@/lib/platform/exclusively";
import { failureOf } from "@/lib/platform/explain";
import type { Platform } from "@/lib/platform/platform";
import { restoreHold } from "@/lib/platform/restore-hold";
import { dropped } from "./calls";

const BATCH = 20;
const FIRST_WAIT_MS = 15_000;
const LONGEST_WAIT_MS = 3_600_000;
const GIVE_UP_DAYS = 3;

export interface Setback {
  /** In words safe to show. */
  reason: string;
  permanent?: boolean;
  /** It would stop any call in the lane, not just this one. */
  general?: boolean;
}

export interface Line<Payload> {
  /** A crash just after this sends the call again, so it should go under its id. */
  send(call: OutboxCall, payload: Payload): Promise<Setback | undefined>;
  close(): void;
}

/** How one kind of call is made. */
export interface Courier<Payload> {
  kind: string;
  payload: z.ZodType<Payload>;
  /** Undefined where the destination is not set up, and its calls wait. */
  open(platform: Platform, lane: string): Promise<Line<Payload> | undefined>;
}

/** Sends what is due to one destination. */
export async function sendCalls<Payload>(
  platform: Platform,
  courier: Courier<Payload>,
  { signal, lane = "" }: { signal?: AbortSignal; lane?: string } = {},
): Promise<void> {
  const { kind } = courier;
  const { db, clock } = platform;
  // Somebody is waiting for a call that expires, so it passes the rest, and goes even while a restore holds them.
  const findDue = async (): Promise<OutboxCall[]> =>
    db.outboxCall.findMany({
      where: {
        kind,
        lane,
        state: "queued",
        dueAt: { lte: clock.real() },
        ...((await restoreHold(db)) && { expiresAt: { not: null } }),
      },
      orderBy: [{ expiresAt: { sort: "asc", nulls: "last" } }, { dueAt: "asc" }, { id: "asc" }],
      take: BATCH,
    });
  if ((await findDue()).length === 0) return;
  await exclusively(platform, `outbox ${kind} ${lane}`, "wait", async (lost) => {
    const line = await courier.open(platform, lane);
    if (!line) return;
    try {
      for (let due; (due = await findDue()).length > 0;) {
        for (const call of due) {
          if (signal?.aborted || lost.aborted || (await attempt(platform, courier, line, call))?.general) return;
        }
      }
    } finally {
      line.close();
    }
  });
}

async function attempt<Payload>(
  { db, clock, log, secrets }: Platform,
  courier: Courier<Payload>,
  line: Line<Payload>,
  call: OutboxCall,
): Promise<Setback | undefined> {
  const { id, kind, sealedPayload, expiresAt, queuedAt } = call;
  const now = clock.real().getTime();
  async function note(data: Prisma.OutboxCallUpdateInput): Promise<undefined> {
    await db.outboxCall.update({ where: { id }, data, select: { id: true } });
  }
  if (!sealedPayload || (expiresAt && expiresAt.getTime() <= now)) return note(dropped);
  let setback: Setback | undefined;
  try {
    setback = await line.send(call, courier.payload.parse(JSON.parse(secrets.open(sealedPayload))));
  } catch (err) {
    log.error({ err, kind, callId: id }, "A call could not be made");
    setback = { reason: failureOf(err) };
  }
  const attempts = call.attempts + 1;
  if (!setback) return note({ state: "sent", attempts, sealedPayload: null, failure: null });
  const givenUp = setback.permanent || now - queuedAt.getTime() >= GIVE_UP_DAYS * DAY_MS;
  const dueAt = new Date(now + backOffMs(attempts, FIRST_WAIT_MS, LONGEST_WAIT_MS));
  await note({ state: givenUp ? "failed" : "queued", attempts, dueAt, failure: setback.reason });
  log.warn({ kind, callId: id, reason: setback.reason }, "A call was not sent");
  return setback;
}
