import { backOffMs } from "@/lib/platform/back-off";
import { DAY_MS } from "@/lib/platform/calendar";
import type { Message } from "@/lib/platform/database";
import { failureOf } from "@/lib/platform/explain";
import { tryEach } from "@/lib/platform/lists";
import { Problem } from "@/lib/platform/problem";
import type { Notice } from "@/lib/registry/messages";
import type { Transfer } from "@/lib/registry/model";
import type { Portal } from "@/lib/registry/operations/portal";
import type { Registry } from "@/lib/registry/registry";
import { storedNotice } from "@/lib/registry/stored";
import { applyMessage, otherToolActor, registryActor } from "./apply-message";
import { collectMessages } from "./collect-messages";
import type { Present } from "./message-item";

const BATCH_SIZE = 50;
/** A passing fault is not worth a person's time. */
const TRIES_BEFORE_STAFF = 3;
const MAX_BACK_OFF_MS = 3_600_000;

type Pending = Pick<Message, "id" | "connectionId" | "identity" | "at" | "notice" | "attempts">;

function noticeOf(message: Pick<Message, "notice">): Notice {
  return storedNotice.parse(message.notice);
}

/** Empties the queue of each connection, or of `only` one, and applies what came. */
export async function processMessages(portal: Portal, signal: AbortSignal, only?: string): Promise<void> {
  const connections = await portal.db.connection.findMany({ where: { id: only }, select: { id: true } });
  await tryEach(connections, async ({ id: connectionId }) => {
    const registry = await portal.registries.get(connectionId);
    let isReachable = false;
    const collect = async (): Promise<void> => {
      await collectMessages({ portal, connectionId, registry }, signal);
      isReachable = true;
    };
    const apply = (): Promise<void> => applyPending(portal, connectionId, registry, { signal, isReachable });
    await tryEach([collect, apply], (step) => step());
  });
}

async function applyPending(
  portal: Portal,
  connectionId: string,
  registry: Registry,
  { signal, isReachable }: { signal: AbortSignal; isReachable: boolean },
): Promise<void> {
  for (let after = 0; !signal.aborted;) {
    const batch = await portal.db.message.findMany({
      where: { connectionId, kind: "pending", id: { gt: after }, dueAt: { lte: portal.clock.real() } },
      select: { id: true, connectionId: true, identity: true, at: true, notice: true, attempts: true },
      orderBy: { id: "asc" },
      take: BATCH_SIZE,
    });
    if (batch.length === 0) return;
    // If the registry answers, yet not for this batch, one message in it is to blame.
    const shared = await readPresent(portal, registry, batch).catch((error: unknown) => {
      if (!isReachable) throw error;
    });
    const now = await portal.clock.now();
    const historyEnds = await whenHistoryEnds(portal, now);

    for (const message of batch) {
      if (signal.aborted) return;
      after = message.id;
      const notice = noticeOf(message);
      const byOtherTool = notice.registrarId === registry.registrarId;
      const actor = byOtherTool ? otherToolActor : registryActor;
      try {
        const present = shared ?? (await readPresent(portal, registry, [message]));
        await portal.db.$transaction((tx) =>
          applyMessage(
            { platform: portal, tx, actor, now, background: true, message, notice, present, byOtherTool },
            message.at < historyEnds,
          ),
        );
      } catch (error) {
        await putOff(portal, message, error);
      }
    }
  }
}

/** A queue that nobody has emptied can hold years of messages from before Rehita, which need no person now. */
async function whenHistoryEnds({ db }: Portal, now: Date): Promise<Date> {
  const firstAct = await db.auditEntry.findFirst({
    where: { NOT: { event: { startsWith: "registry." } } },
    orderBy: { at: "asc" },
    select: { at: true },
  });
  return new Date((firstAct?.at ?? now).getTime() - 7 * DAY_MS);
}

async function readPresent({ clock }: Portal, registry: Registry, messages: Pending[]): Promise<Present> {
  const askedAt = clock.real();
  const notices = messages.map(noticeOf);
  const told = notices.flatMap(({ domains }) => domains);
  const renewed = told.filter(({ event }) => event === "autoRenewed");
  const namesOf = (domains: typeof told): string[] => [...new Set(domains.map(({ name }) => name))];
  const since = new Date(Math.min(...messages.map(({ at }) => at.getTime())) - DAY_MS);
  const transfers = new Map<string, Transfer>();
  for (const name of namesOf(told.filter(({ event }) => event === "transfer"))) {
    const transfer = await registry.readTransfer(name);
    if (transfer) transfers.set(name, transfer);
  }
  return {
    askedAt,
    transfers,
    registrarId: registry.registrarId,
    billed: await registry.readBilledRenewals(namesOf(renewed), since),
    domains: await registry.readDomains(namesOf(told)),
    handles: await registry.readHandles([...new Set(notices.flatMap(({ handleIds }) => handleIds))]),
  };
}

async function putOff({ db, clock, log }: Portal, { id, attempts }: Pending, err: unknown): Promise<void> {
  log[err instanceof Problem ? "warn" : "error"]({ err, messageId: id }, "A message could not be applied");
  await db.message.updateMany({
    where: { id, kind: "pending" },
    data: {
      attempts: attempts + 1,
      dueAt: new Date(clock.real().getTime() + backOffMs(attempts + 1, 5_000, MAX_BACK_OFF_MS)),
      failure: failureOf(err),
      needsPerson: attempts + 1 >= TRIES_BEFORE_STAFF,
    },
  });
}
