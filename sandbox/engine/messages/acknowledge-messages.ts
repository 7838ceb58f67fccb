import { Refusal } from "@/sandbox/engine/refusal";
import { query, type Transaction } from "@/sandbox/engine/transaction";

export async function acknowledgeMessage(
  tx: Transaction,
  recipientId: number,
  originId: number,
  actionId: string,
): Promise<void> {
  const isNamed = "recipient_id = $1 AND origin_id = $2::bigint AND action_id = $3";
  const values = [recipientId, originId, actionId];
  const sql = `UPDATE messages SET acknowledged = true WHERE ${isNamed} AND NOT acknowledged RETURNING id`;
  if ((await query(tx, sql, values)).length > 0) return;
  const known = await query(tx, `SELECT id FROM messages WHERE ${isNamed}`, values);
  throw new Refusal(known.length > 0 ? "already-acknowledged" : "no-such-message", { value: actionId });
}

export async function acknowledgeAllMessages(tx: Transaction, recipientId: number): Promise<void> {
  await query(tx, "UPDATE messages SET acknowledged = true WHERE recipient_id = $1 AND NOT acknowledged", [
    recipientId,
  ]);
}
