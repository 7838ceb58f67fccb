import type { ProcessName } from "@/sandbox/engine/jobs/processes";
import type { Audit } from "@/sandbox/engine/model";
import { Conditions } from "@/sandbox/engine/queries/conditions";
import { query, type Transaction } from "@/sandbox/engine/transaction";
import type { Timetable } from "./run-times";

export interface Schedule extends Timetable {
  id: number;
  process: ProcessName;
  parameters: string;
  lastRunAt: Date | null;
  /** Null once it is cancelled or has had its final run. */
  nextRunAt: Date | null;
  created: Audit;
  cancelled: Audit | null;
}

interface ScheduleFilter {
  process?: string;
  parameters?: string;
  firstRunAt?: Date;
  activeOn?: Date;
}

export const scheduleColumns = `id, process, parameters, frequency, first_run_at AS "firstRunAt",
  final_run_at AS "finalRunAt", runs_after AS "runsAfter", last_run_at AS "lastRunAt", next_run_at AS "nextRunAt",
  created_at AS "createdAt", created, cancelled`;

export function findSchedules(tx: Transaction, filter: ScheduleFilter): Promise<Schedule[]> {
  const where = new Conditions();
  where.add(
    where.like("process", filter.process),
    where.like("parameters", filter.parameters),
    filter.firstRunAt && `first_run_at = ${where.bind(filter.firstRunAt)}`,
    filter.activeOn && `${where.bind(filter.activeOn)} BETWEEN first_run_at AND coalesce(final_run_at, 'infinity')`,
  );
  return query(tx, `SELECT ${scheduleColumns} FROM schedules WHERE ${where.sql} ORDER BY id`, where.values);
}
