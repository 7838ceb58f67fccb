import { z } from "zod";
import type { Operation } from "@/lib/platform/database";
import { type EventType, recordEvents } from "@/lib/platform/events/event";
import type { Draft } from "./journal";

// The subject of each is the operation, whose row says the rest.

/** It was done, or refused. */
export const operationSettled: EventType<object> = { name: "operation.settled", data: z.object({}) };

/** It was settled without our seeing, or trusting, what it left at the registry. */
export const operationUnconfirmed: EventType<object> = { name: "operation.unconfirmed", data: z.object({}) };

export function announce(
  { tx, now }: Pick<Draft, "tx" | "now">,
  type: EventType<object>,
  ...operations: Pick<Operation, "id" | "connectionId">[]
): Promise<void> {
  const events = operations.map(({ id, connectionId }) => ({ subjectId: id, lane: connectionId, at: now, data: {} }));
  return recordEvents(tx, type, events);
}
