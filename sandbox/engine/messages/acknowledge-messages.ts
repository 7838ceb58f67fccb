import { Refusal } from "@/sandbox/engine/refusal";
import { query, type Transaction } from "@/sandbox/engine/transaction";

export async function acknowledgeMessage(
  tx: Transaction,
  recipientId: number,
  originId: number,
  actionId: string,
): Promise<void> {
  // Asked for "NOT acknowledged" too, PostgreSQL may walk the whole queue, which it takes for empty.
  const known = await query<{ acknowledged: boolean }>(
    tx,
    `WITH named AS MATERIALIZED (
       SELECT id, acknowledged FROM messages
       WHERE recipient_id = $1 AND origin_id = $2::bigint AND action_id = $3 FOR UPDATE),
     marked AS (
       UPDATE messages SET acknowledged = true WHERE id = ANY (ARRAY(SELECT id FROM named WHERE NOT acknowledged)))
     SELECT acknowledged FROM named`,
    [recipientId, originId, actionId],
  );
  if (known.some(({ acknowledged }) => !acknowledged)) return;
  throw new Refusal(known.length > 0 ? "already-acknowledged" : "no-such-message", { value: actionId });
}

export async function acknowledgeAllMessages(tx: Transaction, recipientId: number): Promise<void> {
  await query(tx, "UPDATE messages SET acknowledged = true WHERE recipient_id = $1 AND NOT acknowledged", [
    recipientId,
  ]);
}
