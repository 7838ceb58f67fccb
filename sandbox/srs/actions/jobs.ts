import { fromTimestamp, toTimestamp } from "@/lib/registry/protocols/srs";
import type * as srs from "@/lib/registry/protocols/srs";
import { processes } from "@/sandbox/engine/jobs/processes";
import { findRunLogs, type RunLog, SUCCESSFUL, writeRunLog } from "@/sandbox/engine/jobs/run-logs";
import {
  cancelSchedule,
  createSchedule,
  type ScheduleKey,
  updateSchedule,
} from "@/sandbox/engine/schedules/change-schedules";
import { findSchedules, type Schedule } from "@/sandbox/engine/schedules/store";
import { SrsRefusal } from "@/sandbox/srs/errors";
import type { Handler } from "@/sandbox/srs/handler";
import { readRange, writeDate } from "@/sandbox/srs/wire/dates";
import { writePaging } from "@/sandbox/srs/wire/paging";

/** The real registry ran these at once, and used RunDate only to stamp the log. */
export const runNow: Handler<"BuildDnsZoneFiles" | "GenerateDomainReport"> = async (tx, _actor, action) => {
  const details = await processes[action.Action](tx);
  const loggedAt = fromTimestamp(action.RunDate);
  const log = await writeRunLog(tx, { process: action.Action, parameters: "", status: SUCCESSFUL, details, loggedAt });
  return { Rows: 1, RunLog: [writeLog(log)] };
};

export const runLogCreate: Handler<"RunLogCreate"> = async (tx, _actor, { RunLog: given }) => {
  const log = await writeRunLog(tx, {
    process: given.ProcessName,
    parameters: given.Parameters ?? "",
    status: given.ActionStatus,
    control: given.Control,
    details: given.RunLogDetails,
    loggedAt: fromTimestamp(given.RunLogTimeStamp),
  });
  return { RunLog: [writeLog(log)] };
};

export const runLogQry: Handler<"RunLogQry"> = async (tx, _actor, { ProcessName, Parameters, LogDateRange }) => {
  if (Parameters && !ProcessName) {
    throw new SrsRefusal("RUNLOG_QRY_PARAM_WITHOUT_PROCESS", "Parameters needs a ProcessName");
  }
  const page = await findRunLogs(tx, { process: ProcessName, parameters: Parameters, logged: readRange(LogDateRange) });
  return { ...writePaging(page), RunLog: page.rows.map(writeLog) };
};

export const scheduleCreate: Handler<"ScheduleCreate"> = async (tx, { audit }, action) => {
  const input = { ...readKey(action), frequency: action.Frequency, finalRunAt: readDate(action.FinalRunDate) };
  return { Schedule: [writeSchedule(await createSchedule(tx, audit, input))] };
};

export const scheduleCancel: Handler<"ScheduleCancel"> = async (tx, { audit }, action) => ({
  Schedule: [writeSchedule(await cancelSchedule(tx, audit, readKey(action)))],
});

export const scheduleUpdate: Handler<"ScheduleUpdate"> = async (tx, _actor, action) => {
  const input = { ...readKey(action), frequency: action.Frequency, lastRunAt: readDate(action.LastRunDate) };
  return { Schedule: [writeSchedule(await updateSchedule(tx, input))] };
};

export const scheduleQry: Handler<"ScheduleQry"> = async (tx, _actor, action) => {
  const found = await findSchedules(tx, {
    process: action.ProcessName,
    parameters: action.Parameters,
    firstRunAt: readDate(action.FirstRunDate),
    activeOn: readDate(action.ActiveOn),
  });
  return { Schedule: found.map(writeSchedule) };
};

const readDate = (timestamp: srs.Timestamp | undefined): Date | undefined => timestamp && fromTimestamp(timestamp);

function readKey(action: srs.Action<"ScheduleCreate" | "ScheduleCancel" | "ScheduleUpdate">): ScheduleKey {
  return { process: action.ProcessName, parameters: action.Parameters, firstRunAt: fromTimestamp(action.FirstRunDate) };
}

function writeSchedule({ created, cancelled, ...schedule }: Schedule): srs.Schedule {
  // The real registry showed a final run date as a cancellation by whoever set it.
  const ended = cancelled ?? (schedule.finalRunAt ? created : undefined);
  return {
    ProcessName: schedule.process,
    Parameters: schedule.parameters,
    Frequency: schedule.frequency.text,
    CreateByRegistrarId: String(created.registrarId),
    CreateActionId: created.actionId,
    CancelByRegistrarId: ended?.registrarId.toString(),
    CancelActionId: cancelled?.actionId,
    FirstRunDate: toTimestamp(schedule.firstRunAt),
    FinalRunDate: writeDate(schedule.finalRunAt),
    CreateAuditText: created.text ?? "",
    CancelAuditText: ended?.text,
  };
}

function writeLog(log: RunLog): srs.RunLog {
  return {
    ProcessName: log.process,
    Parameters: log.parameters,
    ActionStatus: log.status,
    Control: log.control ?? undefined,
    RunLogTimeStamp: toTimestamp(log.loggedAt),
    RunLogDetails: log.details ?? undefined,
  };
}
