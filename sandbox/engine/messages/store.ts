import type { Audit, DomainOutcome, Transfer } from "@/sandbox/engine/model";
import { query, type Transaction } from "@/sandbox/engine/transaction";

interface IssuedCode {
  name: string;
  code: string;
}

type MessageBody =
  | { kind: "domains-changed"; outcomes: DomainOutcome[] }
  | { kind: "transferred-away"; names: string[]; registrarName: string }
  /** All that a zone with objects ever sends. */
  | { kind: "notice"; text: string; about?: { name: string; transfer: Transfer } }
  /** The answer to a write, which only the protocol that gave it can read. */
  | { kind: "reply"; reply: unknown; codes: IssuedCode[] };

interface NewMessage {
  recipientId: number;
  audit: Audit;
  body: MessageBody;
  /** Kept for look-ups, but never queued. */
  acknowledged?: boolean;
}

export interface Message {
  id: string;
  recipientId: number;
  originId: number;
  actionId: string;
  createdAt: Date;
  body: MessageBody;
}

export type MessageRow = Omit<Message, "body"> & { sealedBody: string };

export const messageColumns = `id, recipient_id AS "recipientId", origin_id AS "originId", action_id AS "actionId",
  created_at AS "createdAt", sealed_body AS "sealedBody"`;

function issuedCodes(outcomes: readonly DomainOutcome[]): IssuedCode[] {
  return outcomes.flatMap(({ domain, code }) => (code ? [{ name: domain.name, code }] : []));
}

export function codesIn(body: MessageBody): IssuedCode[] {
  if (body.kind === "transferred-away" || body.kind === "notice") return [];
  return body.kind === "reply" ? body.codes : issuedCodes(body.outcomes);
}

/** Gives the new messages' ids. Bodies are sealed, since they can hold transfer codes. */
export async function postMessages(tx: Transaction, messages: readonly NewMessage[]): Promise<string[]> {
  if (messages.length === 0) return [];
  const rows = messages.map(({ recipientId, audit, body, acknowledged = false }) => ({
    recipient_id: recipientId,
    origin_id: audit.registrarId,
    action_id: audit.actionId,
    audit_text: audit.text,
    carries_codes: codesIn(body).length > 0,
    sealed_body: tx.secrets.seal(JSON.stringify(body, markDates)),
    created_at: tx.now,
    acknowledged,
  }));
  const columns =
    "recipient_id, origin_id, action_id, audit_text, carries_codes, sealed_body, created_at, acknowledged";
  const posted = await query<{ id: string }>(
    tx,
    `INSERT INTO messages (${columns}) SELECT ${columns} FROM jsonb_populate_recordset(NULL::messages, $1) RETURNING id`,
    [JSON.stringify(rows)],
  );
  return posted.map(({ id }) => id);
}

export function openMessage(tx: Transaction, { sealedBody, ...message }: MessageRow): Message {
  return { ...message, body: JSON.parse(tx.secrets.open(sealedBody), restoreDates) as MessageBody };
}

function markDates(this: Record<string, unknown>, key: string, value: unknown): unknown {
  return this[key] instanceof Date ? { $date: value } : value;
}

function restoreDates(_key: string, value: unknown): unknown {
  return typeof value === "object" && value !== null && "$date" in value ? new Date(String(value.$date)) : value;
}
