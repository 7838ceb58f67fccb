import { audit, type AuditEvent } from "@/lib/platform/audit";
import type { Settling } from "./journal";

type Settled = Pick<Settling<unknown>, "tx" | "now" | "operation">;
type Particulars = Partial<Pick<AuditEvent, "event" | "subject" | "changes">>;

/** What came of a write, in the name of whoever asked for it. The event is its kind, unless another is given. */
export function auditEventOf({ now, operation }: Settled, summary: string, particulars?: Particulars): AuditEvent {
  const { id: operationId, kind: event, subject, actorId, actorName } = operation;
  return { at: now, actor: { id: actorId, name: actorName }, event, subject, summary, operationId, ...particulars };
}

export function auditWrite(settled: Settled, summary: string, particulars?: Particulars): Promise<void> {
  return audit(settled.tx, auditEventOf(settled, summary, particulars));
}
