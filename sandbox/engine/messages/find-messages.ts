import { anyOf, Conditions, type DateRange } from "@/sandbox/engine/queries/conditions";
import { fetchPage, type Page, type Paging } from "@/sandbox/engine/queries/paging";
import type { Transaction } from "@/sandbox/engine/transaction";
import { type Message, messageColumns, type MessageRow, openMessage } from "./store";

export interface MessageFilter {
  recipientId: number;
  originId?: number | "others";
  actionId?: string;
  auditText?: string;
  created?: DateRange;
  queuedOnly?: boolean;
  /** A message may be of any of these. */
  kinds?: readonly ("from-others" | "with-codes")[];
}

const fromOthers = "origin_id <> recipient_id";

/** Oldest first. */
export async function findMessages(tx: Transaction, filter: MessageFilter, paging: Paging): Promise<Page<Message>> {
  const where = new Conditions();
  where.add(
    where.equals("recipient_id", filter.recipientId),
    filter.originId === "others" ? fromOthers : where.equals("origin_id", filter.originId),
    where.equals("action_id", filter.actionId),
    where.like("audit_text", filter.auditText),
    where.within("created_at", filter.created),
    filter.queuedOnly ? "NOT acknowledged" : undefined,
    anyOf([...new Set(filter.kinds)].map((kind) => (kind === "from-others" ? fromOthers : "carries_codes"))),
  );
  const search = { table: "messages", key: "id", columns: messageColumns, where, order: "id" };
  const page = await fetchPage<MessageRow>(tx, search, paging);
  return { ...page, rows: page.rows.map((row) => openMessage(tx, row)) };
}
