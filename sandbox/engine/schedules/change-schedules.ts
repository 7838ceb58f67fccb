import { isJob } from "@/sandbox/engine/jobs/processes";
import type { Audit } from "@/sandbox/engine/model";
import { RegistryRefusal } from "@/sandbox/engine/registry-refusal";
import { query, type Transaction } from "@/sandbox/engine/transaction";
import { readFrequency } from "./frequency";
import { runFrom } from "./run-times";
import { type Schedule, scheduleColumns } from "./store";

/** A first run of "now" is a little old by the time it arrives. */
const LATENESS_MS = 5 * 60_000;

/** What tells one open schedule from another. */
export interface ScheduleKey {
  process: string;
  firstRunAt: Date;
  parameters?: string;
}

export async function createSchedule(
  tx: Transaction,
  audit: Audit,
  input: ScheduleKey & { frequency: string; finalRunAt?: Date },
): Promise<Schedule> {
  const { process, parameters = "", firstRunAt, finalRunAt = null } = input;
  if (!isJob(process)) throw new RegistryRefusal("no-such-job", process);
  if (firstRunAt.getTime() < tx.now.getTime() - LATENESS_MS) {
    throw new RegistryRefusal("first-run-in-past", firstRunAt.toISOString());
  }
  if (finalRunAt && finalRunAt < firstRunAt) throw new RegistryRefusal("final-run-before-first");
  const frequency = await readFrequency(tx, input.frequency);
  if ((await findOpen(tx, input)).some((open) => open.parameters === parameters)) {
    throw new RegistryRefusal("schedule-taken", process);
  }
  return write(
    tx,
    `INSERT INTO schedules (process, parameters, frequency, first_run_at, final_run_at, next_run_at, created_at, created)
     VALUES ($1, $2, $3, $4, $5, greatest($4::timestamptz, $6::timestamptz), $6, $7)`,
    [process, parameters, frequency, firstRunAt, finalRunAt, tx.now, audit],
  );
}

/** Its final run date becomes the moment of cancelling, as the real registry's did. */
export async function cancelSchedule(tx: Transaction, audit: Audit, key: ScheduleKey): Promise<Schedule> {
  const open = await findOpen(tx, key);
  const schedule = open.find(({ parameters }) => parameters === (key.parameters ?? ""));
  if (!schedule) throw new RegistryRefusal("no-such-schedule", key.process);
  const sql = "UPDATE schedules SET final_run_at = $2, next_run_at = NULL, cancelled = $3 WHERE id = $1";
  return write(tx, sql, [schedule.id, tx.now, audit]);
}

/** Parameters pick one of several schedules, and are otherwise the new value. Runs up to `lastRunAt` are passed over. */
export async function updateSchedule(
  tx: Transaction,
  input: ScheduleKey & { frequency?: string; lastRunAt?: Date },
): Promise<Schedule> {
  const open = await findOpen(tx, input);
  const before = open.length === 1 ? open[0] : open.find(({ parameters }) => parameters === (input.parameters ?? ""));
  if (!before) throw new RegistryRefusal("no-such-schedule", input.process);
  const frequency = input.frequency === undefined ? before.frequency : await readFrequency(tx, input.frequency);
  const runsAfter = new Date(Math.max(tx.now.getTime(), (input.lastRunAt ?? before.runsAfter)?.getTime() ?? 0));
  const nextRunAt = runFrom({ ...before, frequency, runsAfter }, tx.now);
  return write(
    tx,
    "UPDATE schedules SET parameters = $2, frequency = $3, runs_after = $4, next_run_at = $5 WHERE id = $1",
    [before.id, input.parameters ?? before.parameters, frequency, runsAfter, nextRunAt],
  );
}

function findOpen(tx: Transaction, { process, firstRunAt }: ScheduleKey): Promise<Schedule[]> {
  const where = "process = $1 AND first_run_at = $2 AND next_run_at IS NOT NULL";
  return query(tx, `SELECT ${scheduleColumns} FROM schedules WHERE ${where}`, [process, firstRunAt]);
}

async function write(tx: Transaction, sql: string, values: unknown[]): Promise<Schedule> {
  const [schedule] = await query<Schedule>(tx, `${sql} RETURNING ${scheduleColumns}`, values);
  if (!schedule) throw new Error("A schedule was lost in the middle of a transaction.");
  return schedule;
}
