import { Conditions, type DateRange } from "@/sandbox/engine/queries/conditions";
import { fetchPage, type Page } from "@/sandbox/engine/queries/paging";
import { query, type Transaction } from "@/sandbox/engine/transaction";

const MAX_RUN_LOGS = 1000;

export const SUCCESSFUL = "Successful";

export interface RunLog {
  process: string;
  parameters: string;
  status: string;
  control?: string | null;
  details?: string | null;
  loggedAt: Date;
}

export async function writeRunLog(tx: Transaction, log: RunLog): Promise<RunLog> {
  await query(
    tx,
    "INSERT INTO run_logs (process, parameters, status, control, details, logged_at) VALUES ($1, $2, $3, $4, $5, $6)",
    [log.process, log.parameters, log.status, log.control, log.details, log.loggedAt],
  );
  return log;
}

/** Newest first. */
export function findRunLogs(
  tx: Transaction,
  filter: { process?: string; parameters?: string; logged?: DateRange },
): Promise<Page<RunLog>> {
  const where = new Conditions();
  where.add(
    where.like("process", filter.process),
    where.like("parameters", filter.parameters),
    where.within("logged_at", filter.logged),
  );
  const columns = `process, parameters, status, control, details, logged_at AS "loggedAt"`;
  const search = { table: "run_logs", key: "id", columns, where, order: "logged_at DESC, id DESC" };
  return fetchPage(tx, search, { skip: 0, limit: MAX_RUN_LOGS });
}
