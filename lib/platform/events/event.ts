import type { z } from "zod";
import { toJson, type Transaction } from "@/lib/platform/database";

/** Each is defined in the module where it happens. Stored events outlive an upgrade, so `data` must still read them. */
export interface EventType<Data> {
  name: string;
  data: z.ZodType<Data>;
}

export interface NewEvent<Data> {
  subjectId: string;
  /** The connection that it happened at, so that a registry which is down holds up only its own. */
  lane?: string;
  /** Business time. */
  at: Date;
  /** It holds no secret. */
  data: Data;
}

export interface Event<Data> extends Required<NewEvent<Data>> {
  id: bigint;
  type: string;
}

/** Call it in the transaction that causes them. */
export async function recordEvents<Data extends object>(
  tx: Transaction,
  { name: type }: EventType<Data>,
  events: NewEvent<Data>[],
): Promise<void> {
  await tx.event.createMany({ data: events.map((event) => ({ ...event, type, data: toJson(event.data) })) });
}
