import { auditDetails, dateRange, query, timestamp, write } from "./common";
import { boolean, count, element, integer, many, oneOf, oneOrMore, required, string, text, withdrawn } from "./fields";

export const sysParam = element({ Name: required(string), ParamValue: required(text), AuditDetails: auditDetails });

export const runLog = element({
  ProcessName: required(string),
  Parameters: string,
  ActionStatus: required(string),
  Control: string,
  RunLogTimeStamp: required(timestamp),
  RunLogDetails: text,
});

const job = {
  ProcessName: required(
    oneOf([
      "BuildDnsZoneFiles",
      "ReleaseDomains",
      "RenewDomains",
      "GenerateStatsReport",
      "GenerateDomainReport",
      "ExtractWebsiteData",
      "Sunrise2ldRegistrarReport",
      "DeleteUnusedHandles",
    ]),
  ),
  Parameters: string,
  FirstRunDate: required(timestamp),
};

export const schedule = element({
  ...job,
  Frequency: required(string),
  CreateByRegistrarId: required(string),
  CreateActionId: required(string),
  CancelByRegistrarId: string,
  CancelActionId: string,
  FinalRunDate: timestamp,
  CreateAuditText: text,
  CancelAuditText: text,
});

const list = { Resource: required(string), List: required(string) };
const entry = element({
  Address: string,
  DomainName: string,
  RegistrarId: string,
  Comment: string,
  EffectiveDate: timestamp,
});

export const accessControlList = element({
  ...list,
  Size: count,
  SizeChange: integer,
  Type: string,
  AccessControlListEntry: many(entry),
});

const sysParamsWrite = element({ ...write, SysParam: oneOrMore(sysParam), AuditText: text });
const runNow = withdrawn(element({ ...write, RunDate: required(timestamp) }));
const jobQuery = { ...query, ProcessName: string, Parameters: string };
const listWrite = { ...write, ...list, FullResult: boolean };

/** Actions that only the registry's own account may send. */
export const administrationActions = {
  SysParamsCreate: sysParamsWrite,
  SysParamsUpdate: sysParamsWrite,
  SysParamsQry: element(query),
  RunLogCreate: element({ ...write, FirstRunDate: required(timestamp), RunLog: required(runLog) }),
  RunLogQry: element({ ...jobQuery, LogDateRange: dateRange }),
  ScheduleCreate: element({ ...write, ...job, Frequency: required(string), FinalRunDate: timestamp, AuditText: text }),
  ScheduleCancel: element({ ...write, ...job, AuditText: text }),
  ScheduleUpdate: element({ ...write, ...job, Frequency: string, LastRunDate: timestamp, AuditText: text }),
  ScheduleQry: element({ ...jobQuery, ActiveOn: timestamp, FirstRunDate: timestamp }),
  AccessControlListQry: element(
    {
      ...query,
      Resource: string,
      List: string,
      Type: string,
      FullResult: boolean,
      DomainNameFilter: many(text),
      RegistrarIdFilter: many(text),
      AddressFilter: many(text),
    },
    { anyOrder: true },
  ),
  AccessControlListAdd: element({ ...listWrite, AccessControlListEntry: oneOrMore(entry), AuditText: text }),
  AccessControlListRemove: element({ ...listWrite, AccessControlListEntry: many(entry), AuditText: text }),
  BuildDnsZoneFiles: runNow,
  GenerateDomainReport: runNow,
};
