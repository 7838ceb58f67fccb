import { dollarsToCents, fromTimestamp } from "@/lib/registry/protocols/srs";
import type { RegistryAccount } from "./registry-account";

const RUN_LOGS_SHOWN = 20;

/** The registry as its own staff see it. */
export interface DeskState {
  now: Date;
  registrars: { id: string; name: string; keys: number; holdsDomains: boolean }[];
  /** Oldest first. The first has no date. */
  prices: { cents: number; from?: Date }[];
  parameters: { name: string; value: string }[];
  /** Those that will run again. */
  schedules: { job: string; frequency: string; firstRunAt: Date }[];
  /** The latest, newest first. */
  runLogs: { job: string; at: Date; status: string; details: string }[];
}

export async function readDesk(account: RegistryAccount, job: string | undefined): Promise<DeskState> {
  const { Registrar, FeTimeStamp } = await account.ask({ Action: "RegistrarDetailsQry" });
  const [{ BillingAmount }, { SysParam }, { Schedule }, { RunLog }] = await Promise.all([
    account.ask({ Action: "BillingAmountQry" }),
    account.ask({ Action: "SysParamsQry" }),
    account.ask({ Action: "ScheduleQry" }),
    account.ask({ Action: "RunLogQry", ProcessName: job }),
  ]);
  const now = fromTimestamp(FeTimeStamp);
  return {
    now,
    registrars: Registrar.map(({ RegistrarId, Name, EncryptKeys, Roles }) => ({
      ...{ id: RegistrarId, name: Name, keys: EncryptKeys?.EncryptKey?.length ?? 0 },
      holdsDomains: Roles?.Role?.some(({ RoleName }) => RoleName === "Registrar") ?? false,
    })),
    prices: BillingAmount.map(({ Amount, EffectiveDate }) => ({
      cents: dollarsToCents(Amount),
      from: EffectiveDate && fromTimestamp(EffectiveDate),
    })),
    parameters: SysParam.map(({ Name, ParamValue }) => ({ name: Name, value: ParamValue })),
    schedules: Schedule.filter(({ FinalRunDate }) => !FinalRunDate || fromTimestamp(FinalRunDate) > now).map(
      ({ ProcessName, Frequency, FirstRunDate }) => ({
        ...{ job: ProcessName, frequency: Frequency },
        firstRunAt: fromTimestamp(FirstRunDate),
      }),
    ),
    runLogs: RunLog.slice(0, RUN_LOGS_SHOWN).map(
      ({ ProcessName, RunLogTimeStamp, ActionStatus, RunLogDetails = "" }) => ({
        ...{ job: ProcessName, status: ActionStatus, details: RunLogDetails },
        at: fromTimestamp(RunLogTimeStamp),
      }),
    ),
  };
}
