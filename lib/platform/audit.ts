import { domainToUnicode } from "node:url";
import type { Change } from "./change";
import type { Transaction } from "./database";
import { searchText } from "./search-text";

/** Who did something. The id is a user's, and is null for the portal itself, a command or the registry. */
export interface Actor {
  id: string | null;
  name: string;
}

export const portalActor: Actor = { id: null, name: "Rehita" };

export interface AuditEvent {
  at: Date;
  actor: Actor;
  event: string;
  subject: string;
  summary: string;
  changes?: Change[];
  operationId?: string;
}

/** Call it inside the transaction that makes the change. */
export async function audit(tx: Transaction, ...events: AuditEvent[]): Promise<void> {
  if (events.length === 0) return;
  const column = (get: (event: AuditEvent) => string | null | undefined): (string | null)[] =>
    events.map((event) => get(event) ?? null);
  // Not createMany, which takes longer to build a statement of many rows than PostgreSQL takes to run it.
  await tx.$executeRaw`
    INSERT INTO "AuditEntry" (at, "actorId", "actorName", event, subject, summary, changes, "operationId", "searchText")
    SELECT * FROM unnest(
      ${column(({ at }) => at.toISOString())}::timestamptz[], ${column(({ actor }) => actor.id)}::uuid[],
      ${column(({ actor }) => actor.name)}::text[], ${column(({ event }) => event)}::text[],
      ${column(({ subject }) => subject)}::text[], ${column(({ summary }) => summary)}::text[],
      ${column(({ changes }) => (changes?.length ? JSON.stringify(changes) : null))}::text[]::jsonb[],
      ${column(({ operationId }) => operationId)}::uuid[], ${column(wordsOf)}::text[])`;
}

function wordsOf({ summary, subject, event, actor, changes = [] }: AuditEvent): string {
  return searchText(
    summary,
    subject,
    subject.includes("xn--") ? domainToUnicode(subject.replace(/^domain:/, "")) : undefined,
    event,
    actor.name,
    ...changes.flatMap(({ field, before, after }) => [field, before, after]),
  );
}
