import { DAY_MS } from "@/lib/platform/calendar";
import { spellDate } from "@/lib/platform/spell-date";

export type Area =
  "machine" | "database" | "keys" | "certificates" | "clock" | "mail" | "connection" | "worker" | "backups";

export interface Check {
  area: Area;
  /** A warning is something that works today. */
  status: "ok" | "warning" | "failed";
  detail: string;
}

export const checksOf = (area: Area): Record<Check["status"], (detail: string) => Check> => ({
  ok: (detail) => ({ area, status: "ok", detail }),
  warning: (detail) => ({ area, status: "warning", detail }),
  failed: (detail) => ({ area, status: "failed", detail }),
});

export function checkCertificate(what: string, expiresAt: Date, now: Date, warningDays: number): Check {
  const { ok, warning, failed } = checksOf("certificates");
  const days = (expiresAt.getTime() - now.getTime()) / DAY_MS;
  if (days <= 0) return failed(`${what} expired on ${spellDate(expiresAt)}.`);
  if (days < warningDays) return warning(`${what} expires on ${spellDate(expiresAt)}.`);
  return ok(`${what} is good until ${spellDate(expiresAt)}.`);
}
