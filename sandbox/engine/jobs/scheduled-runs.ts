import type { PoolClient } from "pg";
import { runAfter, runFrom, runUntil } from "@/sandbox/engine/schedules/run-times";
import { type Schedule, scheduleColumns } from "@/sandbox/engine/schedules/store";
import { query, type Transaction } from "@/sandbox/engine/transaction";
import { completed, processes } from "./processes";
import { SUCCESSFUL } from "./run-logs";

export interface Job {
  at: Date;
  run(tx: Transaction): Promise<void>;
}

/** For each job that waits for domains, when the first of them fell due. */
export type Waiting = Record<"RenewDomains" | "ReleaseDomains", Date | null>;

interface Run {
  schedule: Schedule;
  /** Absent when the calendar has gone back, and the schedule only finds its place again. */
  at?: Date;
  details?: string;
}

/**
 * The runs that are due by now. One that has domains to renew or release is never missed. Of a schedule's other runs
 * only the latest happens, so a year of the calendar costs no more than a day.
 */
export async function scheduledRuns(client: PoolClient, now: Date, waiting: Waiting): Promise<Job[]> {
  const sql = `SELECT ${scheduleColumns} FROM schedules WHERE next_run_at IS NOT NULL ORDER BY id`;
  const jobs: Job[] = [];
  const idle: Run[] = [];
  for (const schedule of await query<Schedule>({ client }, sql)) {
    const { process, lastRunAt, nextRunAt } = schedule;
    const since = process === "RenewDomains" || process === "ReleaseDomains" ? waiting[process] : undefined;
    const withWork = since && runFrom(schedule, since);
    if (withWork && withWork <= now) {
      jobs.push(jobOf(schedule, withWork));
    } else if (lastRunAt && lastRunAt > now) {
      idle.push({ schedule });
    } else if (nextRunAt && nextRunAt <= now) {
      const at = runUntil(schedule, now);
      if (at && since === undefined) jobs.push(jobOf(schedule, at));
      else idle.push({ schedule, at, details: completed(0) });
    }
  }
  return idle.length === 0 ? jobs : [...jobs, { at: now, run: (tx) => record(tx, idle) }];
}

function jobOf(schedule: Schedule, at: Date): Job {
  return { at, run: async (tx) => record(tx, [{ schedule, at, details: await processes[schedule.process](tx) }]) };
}

async function record(tx: Transaction, runs: readonly Run[]): Promise<void> {
  const rows = runs.map(({ schedule, at, details }) => ({
    ...{ id: schedule.id, at, details },
    next: runAfter(schedule, at ?? tx.now),
  }));
  await query(
    tx,
    `WITH run AS (
       UPDATE schedules SET last_run_at = at, next_run_at = next
       FROM jsonb_to_recordset($1) AS given (id int, at timestamptz, next timestamptz, details text)
       WHERE schedules.id = given.id RETURNING given.*, process, parameters
     ), undone AS (
       DELETE FROM run_logs WHERE logged_at > $3 AND schedule_id IN (SELECT id FROM run WHERE at IS NULL)
     )
     INSERT INTO run_logs (schedule_id, process, parameters, status, details, logged_at)
     SELECT id, process, parameters, $2, details, at FROM run WHERE at IS NOT NULL ORDER BY id`,
    [JSON.stringify(rows), SUCCESSFUL, tx.now],
  );
}
