import { createHmac, timingSafeEqual } from "node:crypto";
import { type Job, type Transaction, type TransferItem, type TransferRequest } from "@/lib/platform/database";
import type { Platform } from "@/lib/platform/platform";
import { unicodeOf } from "@/lib/registry/names/domain-name";

export interface DomainProgress {
  unicodeName: string;
  /** "asked" waits for the present provider's answer. "finishing" has moved, and has later steps to come. */
  state: "waiting" | "moving" | "asked" | "finishing" | "moved" | "failed" | "declined";
  /** When an unanswered transfer will be decided. */
  until?: Date;
  /** Why it failed or was declined. */
  reason: string | null;
  done: string[];
  notDone: string[];
}

function signature({ secrets }: Platform, requestId: string): string {
  return createHmac("sha256", secrets.derive("transfer status")).update(requestId).digest("hex").slice(0, 32);
}

/** The address is signed rather than stored, so that a copy of the database opens nothing. */
export function statusPath(platform: Platform, requestId: string): string {
  return `/transfer/status/${requestId.replaceAll("-", "")}${signature(platform, requestId)}`;
}

/** The deadline of each item whose transfer waits for the present provider, by its name. */
export async function readWaits(db: Transaction, items: TransferItem[]): Promise<Map<string, Date>> {
  const operationId = { in: items.flatMap((item) => (!item.movedAt && item.operationId) || []) };
  const waits = await db.waitingTransfer.findMany({ where: { operationId, state: "waiting" } });
  return new Map(waits.map(({ name, decidedAt }) => [name, decidedAt]));
}

function progressOf(
  request: TransferRequest & { job: Job },
  item: TransferItem,
  until: Date | undefined,
): DomainProgress {
  const { failure, done, notDone } = item;
  const common = { unicodeName: unicodeOf(item.name), reason: null, done, notDone };
  if (request.declineReason) return { ...common, state: "declined", reason: request.declineReason };
  if (failure) return { ...common, state: "failed", reason: failure };
  if (item.movedAt) return { ...common, state: item.step === "finished" ? "moved" : "finishing" };
  if (until) return { ...common, state: "asked", until };
  return { ...common, state: request.job.state === "waiting" ? "waiting" : "moving" };
}

/** Whoever has the address can read this, so it holds nothing about a person. */
export async function readRequestStatus(platform: Platform, token: string): Promise<DomainProgress[] | undefined> {
  if (!/^[0-9a-f]{64}$/.test(token)) return undefined;
  const id = token.replace(/^(.{8})(.{4})(.{4})(.{4})(.{12}).*/, "$1-$2-$3-$4-$5");
  if (!timingSafeEqual(Buffer.from(token.slice(32)), Buffer.from(signature(platform, id)))) return undefined;
  const request = await platform.db.transferRequest.findUnique({ where: { id } });
  if (!request) return undefined;
  const items = await platform.db.transferItem.findMany({
    where: { OR: [{ requestId: id }, { id: { in: request.repeats } }] },
    include: { request: { include: { job: true } } },
    orderBy: { name: "asc" },
  });
  const waits = await readWaits(platform.db, items);
  return items.map((item) => progressOf(item.request, item, waits.get(item.name)));
}
