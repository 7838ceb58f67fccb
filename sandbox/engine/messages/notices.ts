import { DAY_MS } from "@/lib/platform/calendar";
import type { Transfer } from "@/sandbox/engine/model";
import { Refusal } from "@/sandbox/engine/refusal";
import { REGISTRY_ID } from "@/sandbox/engine/registrars/store";
import { query, type Transaction } from "@/sandbox/engine/transaction";
import { type Message, messageColumns, type MessageRow, openMessage, postMessages } from "./store";

const NOTICE_DAYS = 30;
const isWaiting = "recipient_id = $1 AND NOT acknowledged AND created_at > $2";
const oldestKept = (tx: Transaction): Date => new Date(tx.now.getTime() - NOTICE_DAYS * DAY_MS);

/** A sentence from the registry, which waits in the registrar's queue until it is acknowledged or expires. */
export async function postNotice(
  tx: Transaction,
  recipientId: number,
  text: string,
  about?: { name: string; transfer: Transfer },
): Promise<void> {
  const audit = { registrarId: REGISTRY_ID, actionId: "Notice" };
  await postMessages(tx, [{ recipientId, audit, body: { kind: "notice", text, about } }]);
}

/** The oldest that is waiting, and how many there are. */
export async function peekNotices(tx: Transaction, recipientId: number): Promise<{ count: number; first?: Message }> {
  const [row] = await query<MessageRow & { count: string }>(
    tx,
    `SELECT ${messageColumns}, count(*) OVER () FROM messages WHERE ${isWaiting} ORDER BY id LIMIT 1`,
    [recipientId, oldestKept(tx)],
  );
  return row ? { count: Number(row.count), first: openMessage(tx, row) } : { count: 0 };
}

export async function acknowledgeNotice(tx: Transaction, recipientId: number, id: string): Promise<void> {
  const sql = `UPDATE messages SET acknowledged = true WHERE ${isWaiting} AND id::text = $3 RETURNING id`;
  const acknowledged = await query(tx, sql, [recipientId, oldestKept(tx), id]);
  if (acknowledged.length === 0) throw new Refusal("no-such-message", { value: id });
}
