import { domainToUnicode } from "node:url";
import { toJson, type Transaction } from "./database";
import { searchText } from "./search-text";

/** Who did something. The id is a user's, and is null for the portal itself, a command or the registry. */
export interface Actor {
  id: string | null;
  name: string;
}

export const portalActor: Actor = { id: null, name: "Rehita" };

/** One field, in words ready to show. */
export interface Change {
  field: string;
  before: string | null;
  after: string | null;
}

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
  await tx.auditEntry.createMany({
    data: events.map(({ actor, changes, ...event }) => ({
      ...event,
      actorId: actor.id,
      actorName: actor.name,
      changes: changes?.length ? toJson(changes) : undefined,
      searchText: searchText(
        event.summary,
        event.subject,
        event.subject.includes("xn--") ? domainToUnicode(event.subject.replace(/^domain:/, "")) : undefined,
        event.event,
        actor.name,
        ...(changes ?? []).flatMap(({ field, before, after }) => [field, before, after]),
      ),
    })),
  });
}
