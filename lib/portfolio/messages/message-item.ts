import { z } from "zod";
import { storedChanges } from "@/lib/platform/change";
import { type Message, MessageKind } from "@/lib/platform/database";
import type { BilledPeriod, Notice } from "@/lib/registry/messages";
import type { DomainRecord, HandleRecord, Transfer } from "@/lib/registry/model";
import type { Draft } from "@/lib/registry/operations/journal";

export type ItemKind = Exclude<MessageKind, "pending" | "own">;

/** What a message meant for one domain, or for none. */
export const messageItem = z.object({
  name: z.string().optional(),
  /** Whether we have a page for the domain. */
  known: z.boolean(),
  kind: z.enum(MessageKind).exclude(["pending", "own"]),
  title: z.string(),
  /** Sentences. */
  explanation: z.array(z.string()),
  changes: storedChanges,
  needsPerson: z.boolean(),
});

export type MessageItem = z.output<typeof messageItem>;

/** What the registry holds now. A message's own snapshot may be older than the cache. */
export interface Present {
  /** Real time. */
  askedAt: Date;
  domains: Map<string, DomainRecord>;
  handles: Map<string, HandleRecord>;
  billed: Map<string, BilledPeriod[]>;
  /** The latest transfer of each name whose transfer a message tells of. */
  transfers: Map<string, Transfer>;
  /** Our id at the registry. */
  registrarId: string;
}

/** The transaction in which one message is applied. */
export interface Applying extends Draft {
  message: Pick<Message, "id" | "connectionId" | "identity" | "at">;
  notice: Notice;
  present: Present;
  /** It was done under our own account. */
  byOtherTool: boolean;
}

/** What applying a message did to a customer's account. */
export interface Billing {
  explanation: string[];
  needsPerson: boolean;
}
