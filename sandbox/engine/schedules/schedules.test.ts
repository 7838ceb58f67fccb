import fc from "fast-check";
import { expect } from "vitest";
import { fromTimestamp, toTimestamp } from "@/lib/registry/protocols/srs";
import { person, START, test } from "@/testing/sandbox-registrar";
import { runAfter, runFrom, runUntil } from "./run-times";

const at = (text: string) => toTimestamp(new Date(text));
const nightly = { ProcessName: "RenewDomains", FirstRunDate: at("2002-01-01T23:30:00+13:00") } as const;

async function logsOf(registry, ProcessName: string) {
  const { RunLog } = await registry.send("RunLogQry", { ProcessName, LogDateRange: { From: toTimestamp(START) } });
  return RunLog.toReversed().map(
    ({ RunLogTimeStamp: { Day, Month, Hour, Minute }, RunLogDetails }) =>
      `${Day}/${Month} ${Hour}:${Minute} ${RunLogDetails}`,
  );
}

test("the runs on either side of any moment are neighbours", () => {
  const frequency = fc
    .record({ text: fc.constant(""), months: fc.nat(2), days: fc.nat(3), seconds: fc.constantFrom(0, 60, 3600) })
    .filter(({ months, days, seconds }) => months + days + seconds > 0);
  const firstRunAt = new Date("2027-01-31T02:30:00+13:00");
  const moment = fc.date({ min: firstRunAt, max: new Date("2040-01-01"), noInvalidDate: true });
  fc.assert(
    fc.property(frequency, moment, (frequency, now) => {
      const timetable = { frequency, firstRunAt, finalRunAt: null, runsAfter: null, createdAt: firstRunAt };
      const last = runUntil(timetable, now)!;
      expect(last <= now).toBe(true);
      expect(runFrom(timetable, last)).toEqual(last);
      expect(runAfter(timetable, last)! > now).toBe(true);
    }),
    { seed: 1, numRuns: 100 },
  );
});

test("renewals follow their schedule, and every run with work is logged", async ({ us, registry, sandbox }) => {
  await us.create("kea.nz", { Term: 1 });
  await sandbox.advance(65);
  expect(await logsOf(registry, "RenewDomains")).toEqual([
    "10/4 23:30 Completed (Total=1)",
    "10/5 23:30 Completed (Total=1)",
    "13/5 23:30 Completed (Total=0)",
  ]);

  const { Schedule } = await registry.send("ScheduleCancel", { ...nightly, AuditText: "Paused" });
  expect(Schedule).toMatchObject([{ FinalRunDate: { Month: "5", Day: "14" }, CancelAuditText: "Paused" }]);
  await expect(registry.send("ScheduleCancel", nightly)).rejects.toThrow("JOB_UNKNOWN");
  await sandbox.advance(30);
  expect((await us.whois("kea.nz")).BilledUntil?.Month).toBe("6");

  const weekly = { ProcessName: "RenewDomains", FirstRunDate: at("2027-06-14T06:00:00+12:00"), Parameters: "weekly" };
  const refusals = [
    [{ FirstRunDate: at("2027-06-12T06:00:00+12:00") }, "FIRST_RUNTIME_PAST"],
    [{ FinalRunDate: at("2027-06-14T05:00:00+12:00") }, "FINAL_RUNTIME_BEFORE_FIRST_RUNTIME"],
    [{ Frequency: "5 seconds" }, "FREQUENCY_TOO_SMALL"],
    ...["often", "-1 day", "1000 years", "infinity"].map((Frequency) => [{ Frequency }, "INVALID_FIELD"]),
    [{ ProcessName: "ExtractWebsiteData" }, "JOB_UNKNOWN"],
  ];
  const create = (change = {}) => registry.send("ScheduleCreate", { ...weekly, Frequency: "1 week", ...change });
  for (const [change, error] of refusals) await expect(create(change), JSON.stringify(change)).rejects.toThrow(error);
  expect((await create()).Schedule).toMatchObject([{ Frequency: "7 days" }]);
  await expect(create()).rejects.toThrow("JOB_ALREADY_EXISTS");
  await sandbox.advance(28);
  expect((await us.whois("kea.nz")).BilledUntil?.Month).toBe("7");

  // It is 11 July, and the name expired yesterday. The new frequency starts after the run that is said to be the last.
  await registry.send("ScheduleUpdate", {
    ...weekly,
    Frequency: "1 hour",
    LastRunDate: at("2027-07-11T15:00:00+12:00"),
  });
  await sandbox.advance(1);
  const renewedAt = (await us.charges()).slice(-2).map(({ TransDate }) => fromTimestamp(TransDate));
  expect(renewedAt).toEqual([new Date("2027-06-14T06:00:00+12:00"), new Date("2027-07-11T16:00:00+12:00")]);

  const find = async (filter) =>
    (await registry.send("ScheduleQry", filter)).Schedule.map(
      ({ ProcessName, Frequency }) => `${ProcessName} ${Frequency}`,
    );
  expect(await find({ ActiveOn: at("2027-06-01T00:00:00+12:00") })).toEqual(["ReleaseDomains 1 day"]);
  expect(await find({ ProcessName: "RenewDomains" })).toEqual(["RenewDomains 1 day", "RenewDomains 01:00:00"]);
  expect(await find({ Parameters: "weekly" })).toEqual(await find({ FirstRunDate: weekly.FirstRunDate }));
  expect(await find({ Parameters: "weekly" })).toHaveLength(1);
});

test("the nightly runs find their place when the calendar starts a year back", async ({ us, registry, sandbox }) => {
  await sandbox.advance(-365);
  await us.create("kea.nz", { Term: 11 });
  await sandbox.advance(365);
  const { RunLog } = await registry.send("RunLogQry", { ProcessName: "RenewDomains" });
  expect(RunLog.map(({ RunLogTimeStamp: { Year, Month, Day } }) => `${Year}-${Month}-${Day}`)).toEqual([
    "2027-3-9",
    "2027-2-10",
  ]);
  expect(await us.charges()).toHaveLength(2);
});

test("schedules delete unused handles, and make reports and zone files", async ({ us, registry, sandbox }) => {
  for (const HandleId of ["used", "spare", "dropped", "technical"])
    await us.send("HandleCreate", { HandleId, ...person });
  await us.send("RegistrarUpdate", { DefaultTechnicalContact: { HandleId: "technical" } });
  await us.create("kea.nz", { RegistrantContact: { HandleId: "used" }, AdminContact: { HandleId: "dropped" } });
  await us.create("tui.nz", { RegistrantContact: { ...person, Name: "=Tūī, Ltd" } });
  const FirstRunDate = at("2027-03-11T03:00:00+13:00");
  for (const ProcessName of [
    "DeleteUnusedHandles",
    "GenerateDomainReport",
    "GenerateStatsReport",
    "BuildDnsZoneFiles",
  ]) {
    await registry.send("ScheduleCreate", { ProcessName, FirstRunDate, Frequency: "1 day" });
  }
  await sandbox.advance(20);
  await us.update("kea.nz", { AdminContact: {} });
  await sandbox.advance(20);

  const handles = async () => (await us.send("HandleDetailsQry")).Handle.map(({ HandleId }) => HandleId);
  expect(await handles()).toEqual(["dropped", "technical", "used"]);
  await sandbox.advance(20);
  expect(await handles()).toEqual(["technical", "used"]);
  expect(await logsOf(registry, "DeleteUnusedHandles")).toEqual([
    "30/3 03:00 Completed (Total=0)",
    "19/4 03:00 Completed (Total=1)",
    "9/5 03:00 Completed (Total=1)",
  ]);

  const read = async (name: string) => (await sandbox.control("POST", "/files/read", { name })).content;
  expect(await read("domain-report.csv")).toContain(`tui.nz,90,Active,"'=Tūī, Ltd",1,2027-03-09T23:00:00.000Z`);
  expect(await read("stats-report.csv")).toBe("registrar_id,active,pending_release,locked\n90,2,0,0\n");
  expect(await read("nz.zone")).toContain("2027050900");

  const RunLog = {
    ProcessName: "Backup",
    Parameters: "full",
    ActionStatus: "Failed",
    Control: "db1",
    RunLogTimeStamp: FirstRunDate,
  };
  await registry.send("RunLogCreate", { FirstRunDate, RunLog });
  expect((await registry.send("RunLogQry", { ProcessName: "Backup", Parameters: "full" })).RunLog).toEqual([RunLog]);
  expect((await registry.send("RunLogQry", { ProcessName: "Backup", Parameters: "part" })).RunLog).toEqual([]);
  await expect(registry.send("RunLogQry", { Parameters: "full" })).rejects.toThrow("RUNLOG_QRY_PARAM_WITHOUT_PROCESS");
});
