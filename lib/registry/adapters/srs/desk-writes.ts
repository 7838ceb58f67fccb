import { addMonths } from "@/lib/platform/calendar";
import { Problem } from "@/lib/platform/problem";
import * as srs from "@/lib/registry/protocols/srs";
import type { RegistryAccount } from "./registry-account";

type JobName = srs.Schedule["ProcessName"];

/** The form's key, which becomes the ActionId. */
type Keyed<Input> = Input & { key: string };

const registrarRoles: srs.RoleName[] = [
  ...(["Registrar", "Connect", "Whois", "Query", "UpdateRegistrar"] as const),
  ...(["CreateDomain", "UpdateDomain", "TransferDomain", "CancelDomain", "UncancelDomain"] as const),
];

const nameErrors = Object.fromEntries(
  ["DomainName", "INVALID_CCTLD", "IDN_MALFORMED_DOMAINNAME", "IDN_INVALID_CHARACTER"].map((word) => [word, "name"]),
);

export async function createRegistrar(
  account: RegistryAccount,
  input: Keyed<{ id: number; name: string; email: string; publicKey: string }>,
): Promise<void> {
  const contact: srs.Contact = {
    Name: input.name,
    Email: input.email,
    PostalAddress: { Address1: "1 Example Quay", City: "Wellington", CountryCode: "NZ" },
    Phone: { CountryCode: "64", AreaCode: "4", LocalNumber: "5550100" },
  };
  await account.write(
    {
      ...{ Action: "RegistrarCreate", ActionId: input.key },
      ...{ RegistrarId: String(input.id), Name: input.name, AccRef: `ACC-${input.id}` },
      ...{ RegistrarPublicContact: contact, RegistrarSRSContact: contact, DefaultTechnicalContact: contact },
      EncryptKeys: { EncryptKey: await readPastedKeys(input.publicKey) },
      Roles: { Role: registrarRoles.map((RoleName) => ({ RoleName })) },
    },
    { RegistrarId: "id", "RegistrarPublicContact/Email": "email" },
  );
}

async function readPastedKeys(pasted: string): Promise<string[]> {
  const refuse = (message: string): never => {
    throw new Problem(message, { field: "publicKey" });
  };
  if (pasted.includes("PRIVATE KEY")) refuse("This is a private key. Paste the output of gpg --armor --export.");
  const keys = await srs.readPublicKeys(pasted).catch((error: Error) => refuse(error.message));
  for (const key of keys) {
    const { fingerprint, status } = await srs.describeKey(key);
    if (status !== "valid" && status !== "legacy") refuse(`The key ${fingerprint} is ${status}, so it cannot sign.`);
  }
  return keys.map((key) => key.armor());
}

/** False if there is no such domain. */
export async function setLock(
  account: RegistryAccount,
  { key, name, locked, reason }: Keyed<{ name: string; locked: boolean; reason: string }>,
): Promise<boolean> {
  const { Domain = [] } = await account.write(
    { Action: "DomainUpdate", ActionId: key, DomainNameFilter: [name], Lock: locked, AuditText: reason },
    nameErrors,
  );
  return Domain.length > 0;
}

export async function adjustAccount(
  account: RegistryAccount,
  input: Keyed<{ registrarId: string; name: string; type: "credit" | "debit"; months: number; reason: string }>,
): Promise<void> {
  const now = await registryTime(account);
  await account.write(
    {
      ...{ Action: "AdjustRegistrarAccount", ActionId: input.key, AuditText: input.reason },
      ...{ RegistrarId: input.registrarId, DomainName: input.name, Months: input.months },
      ActionType: input.type === "credit" ? "Credit" : "Debit",
      ...{ TransactionDate: now, BillPeriodStart: now },
      BillPeriodEnd: srs.toTimestamp(addMonths(srs.fromTimestamp(now), input.months)),
    },
    { ...nameErrors, RegistrarId: "registrarId", Months: "months" },
  );
}

/** With no date, it applies at once. */
export async function setPrice(account: RegistryAccount, input: Keyed<{ cents: number; from?: Date }>): Promise<void> {
  const BillingAmount = {
    Amount: srs.centsToDollars(input.cents),
    EffectiveDate: input.from && srs.toTimestamp(input.from),
  };
  await account.write(
    { Action: "BillingAmountUpdate", ActionId: input.key, BillingAmount },
    { Amount: "cents", PAST_EFFECTIVE_DATE: "from" },
  );
}

export async function setParameter(
  account: RegistryAccount,
  { key, name, value }: Keyed<{ name: string; value: string }>,
): Promise<void> {
  const SysParam = [{ Name: name, ParamValue: value }];
  await account.write({ Action: "SysParamsUpdate", ActionId: key, SysParam }, { [name]: "value" });
}

/** A job with no action of its own is given a schedule of one run. */
export async function runJob(account: RegistryAccount, { key, job }: Keyed<{ job: JobName }>): Promise<void> {
  const now = await registryTime(account);
  await account.write(
    job === "BuildDnsZoneFiles" || job === "GenerateDomainReport"
      ? { Action: job, ActionId: key, RunDate: now }
      : {
          ...{ Action: "ScheduleCreate", ActionId: key, ProcessName: job, Frequency: "1 day" },
          ...{ FirstRunDate: now, FinalRunDate: now },
        },
  );
}

async function registryTime(account: RegistryAccount): Promise<srs.Timestamp> {
  return (await account.ask({ Action: "BillingAmountQry" })).FeTimeStamp;
}
