import { stringify } from "csv-stringify/sync";
import { saveFile } from "@/sandbox/engine/files/store";
import { Conditions } from "@/sandbox/engine/queries/conditions";
import { inScope, scopeTo } from "@/sandbox/engine/scope";
import { query, type Transaction } from "@/sandbox/engine/transaction";

/** One line for each name that is registered through the SRS. */
export function generateDomainReport(tx: Transaction): Promise<string> {
  return report(tx, "domain-report.csv", "ORDER BY name", {
    domain_name: "name",
    registrar_id: "registrar_id",
    status: "CASE WHEN cancelled_at IS NULL THEN 'Active' ELSE 'PendingRelease' END",
    registrant: "registrant->>'name'",
    delegate: "delegate::int",
    registered: "registered_at",
    billed_until: "expires_at",
    cancelled: "cancelled_at",
    locked: "locked_at",
  });
}

/** One line for each registrar that holds a name. */
export function generateStatsReport(tx: Transaction): Promise<string> {
  return report(tx, "stats-report.csv", "GROUP BY registrar_id ORDER BY registrar_id", {
    registrar_id: "registrar_id",
    active: "count(*) - count(cancelled_at)",
    pending_release: "count(cancelled_at)",
    locked: "count(locked_at)",
  });
}

async function report(tx: Transaction, file: string, tail: string, columns: Record<string, string>): Promise<string> {
  const selected = Object.entries(columns).map(([header, sql]) => `${sql} AS ${header}`);
  const where = new Conditions();
  where.add("valid_to IS NULL", inScope(scopeTo(tx, "srs"), where));
  const rows = await query(tx, `SELECT ${selected.join(", ")} FROM domains WHERE ${where.sql} ${tail}`, where.values);
  const cast = { date: (date: Date) => date.toISOString() };
  await saveFile(
    tx,
    file,
    stringify(rows, { header: true, columns: Object.keys(columns), escape_formulas: true, cast }),
  );
  return `Completed (FILE=${file}, Total=${rows.length})`;
}
