import { toJson } from "@/lib/platform/database";
import { searchText } from "@/lib/platform/search-text";
import type { Notice, QueuedMessage } from "@/lib/registry/messages";
import type { Portal } from "@/lib/registry/operations/portal";
import { hideSecrets } from "@/lib/registry/registries";
import type { Registry } from "@/lib/registry/registry";

const ACKS_PER_REQUEST = 100;
const ACK_RETRY_MS = 60_000;
const NO_RECEIPT = "The registry gave it no id to acknowledge it by, so it stays in the registry’s queue.";

interface Queue {
  portal: Portal;
  connectionId: string;
  registry: Registry;
}

/** Receipts that are due to be sent, each with the identities of the messages that it acknowledges. */
type Receipts = Map<string, string[]>;

/** Stores all that is in the registry's queue, and then acknowledges it. */
export async function collectMessages(queue: Queue, signal: AbortSignal): Promise<void> {
  const seen = new Set<string>();
  while (await collectShown(queue, seen, signal)) if (!queue.registry.showsOneAtATime) return;
}

/** Says whether any was due to be acknowledged, which may bring another into view. */
async function collectShown(queue: Queue, seen: Set<string>, signal: AbortSignal): Promise<boolean> {
  const receipts: Receipts = new Map();
  // One receipt can stand for several messages, so none is sent until the whole queue is stored.
  for await (const page of queue.registry.readQueue()) {
    const fresh = page.filter(({ identity }) => !seen.has(identity) && seen.add(identity));
    if (fresh.length === 0) break;
    for (const { identity, notice } of await store(queue, fresh)) {
      if (notice.receipt) receipts.set(notice.receipt, [...(receipts.get(notice.receipt) ?? []), identity]);
    }
    if (signal.aborted) return false;
  }
  const due = [...receipts];
  for (let at = 0; at < due.length && !signal.aborted; at += ACKS_PER_REQUEST) {
    await acknowledge(queue, new Map(due.slice(at, at + ACKS_PER_REQUEST)));
  }
  return due.length > 0 && !signal.aborted;
}

/** Gives those that are due to be acknowledged. */
async function store(queue: Queue, messages: QueuedMessage[]): Promise<QueuedMessage[]> {
  const { connectionId } = queue;
  const { db, clock, secrets } = queue.portal;
  const stored = await db.message.findMany({
    where: { connectionId, identity: { in: messages.map(({ identity }) => identity) } },
    select: { identity: true, ackDueAt: true },
  });
  const ackDue = new Map(stored.map(({ identity, ackDueAt }) => [identity, ackDueAt]));
  const unstored = messages.filter(({ identity }) => !ackDue.has(identity));
  const real = clock.real();

  if (unstored.length > 0) {
    const [now, isOwn] = [await clock.now(), await recogniseOwn(queue, unstored)];
    await db.message.createMany({
      skipDuplicates: true,
      data: unstored.map(({ identity, text, notice, codes }) => {
        const domainNames = [...new Set(notice.domains.map(({ name }) => name))];
        const own = isOwn(notice);
        return {
          connectionId,
          identity,
          sealedText: secrets.seal(text),
          sealedCodes: !own && Object.keys(codes).length > 0 ? secrets.seal(JSON.stringify(codes)) : null,
          holdsCode: hideSecrets(text) !== text,
          notice: toJson(notice),
          at: notice.at ?? now,
          receivedAt: now,
          ackDueAt: real,
          ackFailure: notice.receipt ? null : NO_RECEIPT,
          dueAt: real,
          title: "A message could not be applied",
          ...(own
            ? { kind: "own", appliedAt: now, domainNames: [], searchText: "" }
            : { domainNames, searchText: searchText(domainNames.join(" ")) }),
        };
      }),
    });
  }
  return messages.filter(({ identity }) => (ackDue.get(identity) ?? real) <= real);
}

/** The journal accounts for its own writes, settled or not. Nothing came of another tool's write that was refused. */
async function recogniseOwn({ portal, registry }: Queue, messages: QueuedMessage[]): Promise<(of: Notice) => boolean> {
  const operations = await portal.db.operation.findMany({
    where: { actionId: { in: messages.flatMap(({ notice }) => notice.actionId ?? []) } },
    select: { actionId: true },
  });
  const ours = new Set(operations.map(({ actionId }) => actionId));
  return ({ registrarId, actionId = "", noEffect = false }) =>
    registrarId === registry.registrarId && (ours.has(actionId) || noEffect);
}

async function acknowledge({ portal, connectionId, registry }: Queue, receipts: Receipts): Promise<void> {
  const faults = await registry.acknowledge([...receipts.keys()]);
  const byFailure = new Map<string | undefined, string[]>();
  [...receipts.values()].forEach((identities, index) => {
    const failure = faults[index]?.message;
    byFailure.set(failure, [...(byFailure.get(failure) ?? []), ...identities]);
  });
  const now = await portal.clock.now();
  const ackDueAt = new Date(portal.clock.real().getTime() + ACK_RETRY_MS);
  for (const [failure, identities] of byFailure) {
    await portal.db.message.updateMany({
      where: { connectionId, identity: { in: identities } },
      data: failure ? { ackDueAt, ackFailure: failure } : { ackDueAt, acknowledgedAt: now, ackFailure: null },
    });
  }
}
