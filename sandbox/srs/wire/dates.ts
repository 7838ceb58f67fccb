import { type AuditDetails, fromTimestamp, toTimestamp } from "@/lib/registry/protocols/srs";
import type * as srs from "@/lib/registry/protocols/srs";
import type { Version } from "@/sandbox/engine/model";
import type { DateRange } from "@/sandbox/engine/queries/conditions";

export function readRange(range: srs.DateRange | undefined): DateRange | undefined {
  return range && { from: range.From && fromTimestamp(range.From), to: range.To && fromTimestamp(range.To) };
}

export const writeDate = (date: Date | null): srs.Timestamp | undefined => (date ? toTimestamp(date) : undefined);

export const writeAuditTime = ({ validFrom, validTo }: Version): srs.DateRange => ({
  From: toTimestamp(validFrom),
  To: writeDate(validTo),
});

export function writeAudit(version: Version): AuditDetails {
  const { registrarId, actionId, text = "" } = version.audit;
  return { RegistrarId: String(registrarId), ActionId: actionId, AuditTime: writeAuditTime(version), AuditText: text };
}
