import type { Action, SrsResponse, WriteActionName } from "@/lib/registry/protocols/srs";
import { messageColumns, type MessageRow, openMessage, postMessages } from "@/sandbox/engine/messages/store";
import type { Actor } from "@/sandbox/engine/model";
import { keyedHash, query, type Transaction } from "@/sandbox/engine/transaction";
import { writeMessage } from "./wire/messages";

type Write = Action<WriteActionName>;

/** A document that held a write, and its answer. The request is form-encoded, which keeps its exact bytes. */
interface Exchange {
  escapedRequest: string;
  signature: string;
  response: string;
}

/** The answer that was first given under this action's id, and whether it was given to this very action. */
export async function findFirstAnswer(
  tx: Transaction,
  actor: Actor,
  action: Write,
): Promise<{ response: SrsResponse; identical: boolean } | undefined> {
  const [row] = await query<MessageRow & { fingerprint: string }>(
    tx,
    `SELECT fingerprint, message.* FROM srs_actions,
       LATERAL (SELECT ${messageColumns} FROM messages WHERE id = message_id) message
     WHERE sender_id = $1 AND action_id = $2`,
    [actor.audit.registrarId, action.ActionId],
  );
  if (!row) return undefined;
  const identical = row.fingerprint === fingerprint(tx, actor, action);
  return { response: writeMessage(tx, openMessage(tx, row)), identical };
}

export async function recordAnswer(
  tx: Transaction,
  actor: Actor,
  action: Write,
  response: SrsResponse,
  documentId: string,
): Promise<void> {
  const codes = (response.Domain ?? []).flatMap(({ DomainName, UDAI }) =>
    UDAI ? { name: DomainName, code: UDAI } : [],
  );
  const [messageId] = await postMessages(tx, [
    {
      recipientId: actor.registrar.id,
      audit: actor.audit,
      body: { kind: "reply", reply: response, codes },
      // Or else a queue could never be emptied.
      acknowledged: action.Action === "AckMessage" || action.Action === "ResetMsgQ",
    },
  ]);
  await query(
    tx,
    `INSERT INTO srs_actions (sender_id, action_id, registrar_id, fingerprint, message_id, document_id)
     VALUES ($1, $2, $3, $4, $5, $6)`,
    [
      actor.audit.registrarId,
      action.ActionId,
      actor.registrar.id,
      fingerprint(tx, actor, action),
      messageId,
      documentId,
    ],
  );
}

export async function saveExchange(tx: Transaction, documentId: string, exchange: Exchange): Promise<void> {
  const sealed = tx.secrets.seal(JSON.stringify(exchange));
  await query(tx, "INSERT INTO srs_documents (id, sealed_exchange) VALUES ($1, $2)", [documentId, sealed]);
}

export async function loadExchange(
  tx: Transaction,
  senderId: number,
  actionId: string,
): Promise<(Exchange & { registrarId: number }) | undefined> {
  const [row] = await query<{ registrarId: number; sealed: string }>(
    tx,
    `SELECT registrar_id AS "registrarId", sealed_exchange AS sealed
     FROM srs_actions JOIN srs_documents ON id = document_id WHERE sender_id = $1 AND action_id = $2`,
    [senderId, actionId],
  );
  return row && { ...(JSON.parse(tx.secrets.open(row.sealed)) as Exchange), registrarId: row.registrarId };
}

/** The same whatever the attribute order, the spacing, or the other actions in the document. */
function fingerprint(tx: Transaction, actor: Actor, action: Write): string {
  const sorted = (_key: string, value: unknown): unknown =>
    typeof value === "object" && value !== null && !Array.isArray(value)
      ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
      : value;
  return keyedHash(tx, JSON.stringify([actor.registrar.id, action], sorted));
}
