import { readFileSync } from "node:fs";
import { expect } from "vitest";
import { dollarsToCents, toTimestamp } from "@/lib/registry/protocols/srs";
import { clientOf } from "@/testing/sandbox";
import { person, START, test, TestRegistrar } from "@/testing/sandbox-registrar";

const at = (text: string) => toTimestamp(new Date(text));
const roles = (...names) => ({ Role: names.map((RoleName) => ({ RoleName })) });
const secondLevels = (...names) => ({ SecondLD: names.map((DomainName) => ({ DomainName })) });
const parameters = (values: Record<string, string>) => ({
  SysParam: Object.entries(values).map(([Name, ParamValue]) => ({ Name, ParamValue })),
});

test("a new registrar signs with any of its keys, and does what its roles and second levels allow", async ({
  us,
  registry,
  sandbox,
}) => {
  const keyFile = (name: string) => readFileSync(`${sandbox.folder}/${name}.asc`, "utf8");
  const account = {
    ...{ RegistrarId: "92", Name: "Pīwakawaka Names", AccRef: "ACC-92" },
    ...{ RegistrarPublicContact: person, RegistrarSRSContact: person, DefaultTechnicalContact: person },
    EncryptKeys: { EncryptKey: [keyFile("registrar.public"), keyFile("rival.public")] },
    Allowed2LDs: secondLevels("co.nz", "iwi.nz"),
    Roles: roles("Registrar", "Connect", "Query", "CreateDomain"),
  };
  const refusals = [
    [{ RegistrarId: "90" }, "INVALID_FIELD | 90 | RegistrarId"],
    [{ Name: " " }, "MISSING_MANDATORY_FIELD | Name"],
    [{ Allowed2LDs: secondLevels("co.uk") }, "INVALID_FIELD | co.uk | SecondLD"],
    [{ RegistrarSRSContact: { HandleId: "tane" } }, "HANDLE_ID_ON_REGISTRAR_CREATE"],
    [{ EncryptKeys: { EncryptKey: [keyFile("rival.private")] } }, "PUBLIC_KEY_INVALID"],
  ];
  for (const [change, error] of refusals) {
    await expect(registry.send("RegistrarCreate", { ...account, ...change })).rejects.toThrow(error);
  }
  await registry.send("RegistrarCreate", account);

  const first = new TestRegistrar(await clientOf(sandbox.connections, "registrar", { registrarId: 92 }));
  const second = new TestRegistrar(await clientOf(sandbox.connections, "rival", { registrarId: 92 }));
  await first.create("kea.co.nz");
  await second.create("kea.iwi.nz");
  for (const name of ["kea.nz", "kea.org.nz"]) await expect(first.create(name)).rejects.toThrow("MODERATED_DOMAIN");
  await us.create("tui.nz");
  expect(await first.names({})).toEqual(["kea.co.nz", "kea.iwi.nz"]);

  const Roles = roles("Registrar", "Connect", "Query", "QueryAllDomains");
  await registry.send("RegistrarUpdate", { Roles }, "92");
  expect(await first.names({})).toEqual(["kea.co.nz", "kea.iwi.nz", "tui.nz"]);
  await expect(registry.send("RegistrarUpdate", { Roles: roles("Connect") }, "92")).rejects.toThrow(
    "REMOVING_REGISTRAR",
  );
  for (const change of [{ Roles: roles("Connect") }, { EncryptKeys: {} }]) {
    await expect(registry.send("RegistrarUpdate", change)).rejects.toThrow("INVALID_FIELDSET");
  }
  for (const { client } of [first, second]) client.close();
});

test("the registry acts for a registrar, by wildcard, and moves an expiry without billing", async ({
  us,
  rival,
  registry,
  sandbox,
}) => {
  for (const name of ["kea.nz", "kea.co.nz"]) await us.create(name, { Term: 1 });
  await rival.create("kea.org.nz", { Term: 1 });
  const forUs = await registry.send("DomainUpdate", { DomainNameFilter: ["*.nz"], NoAutoRenew: true }, "90");
  expect(forUs.Domain.map(({ DomainName, Term }) => `${DomainName} ${Term}`)).toEqual(["kea.co.nz 0", "kea.nz 0"]);
  expect((await registry.update("kea.nz", { NoAutoRenew: false })).Term).toBe(1);
  await us.send("ResetMsgQ");

  const adjust = (date: string, actingFor?: string) =>
    registry.send(
      "BilledUntilAdjustment",
      { DomainName: "kea.nz", NewBilledUntilDate: at(date), AuditText: "Goodwill" },
      actingFor,
    );
  await expect(adjust("2027-03-01T12:00:00+13:00")).rejects.toThrow("BILLED_UNTIL_IN_PAST");
  await expect(adjust("2038-01-01T12:00:00+13:00")).rejects.toThrow("BILLED_UNTIL_TOO_FAR_IN_FUTURE");
  await expect(adjust("2027-06-01T12:00:00+12:00", "91")).rejects.toThrow("OWNERSHIP_RESTRICTION");
  await adjust("2027-06-01T12:00:00+12:00");
  expect(await us.news()).toMatchObject([
    { Domain: [{ DomainName: "kea.nz", BilledUntil: { Month: "6", Day: "1" } }] },
  ]);

  await sandbox.advance(90);
  expect((await us.charges({ DomainName: "kea.nz" })).map(({ TransDate }) => TransDate.Month)).toEqual(["3", "6"]);
  expect((await us.whois("kea.co.nz")).Status).toBe("PendingRelease");
  expect((await registry.update("kea.co.nz", { Release: true })).Status).toBe("Available");
});

test("system parameters set the grace periods and limits", async ({ us, registry, sandbox }) => {
  const update = (values) => registry.send("SysParamsUpdate", parameters(values));
  await expect(update({ "Maximum Billing Term": "24", Unknown: "1" })).rejects.toThrow("INVALID_FIELD | Unknown");
  await expect(update({ "Maximum Billing Term": "two" })).rejects.toThrow("1 to 1200");
  await expect(registry.send("SysParamsCreate", parameters({ "Maximum Billing Term": "1" }))).rejects.toThrow(
    "INVALID_FIELD",
  );
  await us.create("kea.nz", { Term: 36 });

  await registry.send("SysParamsCreate", { ...parameters({ Motto: "Kia ora" }), AuditText: "Why" });
  await update({
    ...{ "Registration Grace Period": "1", "Renewal Grace Period": "10", "Maximum Billing Term": "48" },
    ...{ "Maximum Domain Name Servers": "1", "Maximum Message Size": "10000", "UDAI Validity Period": "1" },
  });
  const { SysParam } = await registry.send("SysParamsQry");
  expect(Object.fromEntries(SysParam.map(({ Name, ParamValue }) => [Name, ParamValue]))).toMatchObject({
    ...{ Motto: "Kia ora", "Maximum Billing Term": "48", "Pending Release Period": "90" },
  });
  await expect(us.create("tui.nz", { Term: 49 })).rejects.toThrow("TERM_EXCEEDS_MAX | 48");
  const NameServers = { Server: [{ FQDN: "a.example.net" }, { FQDN: "b.example.net" }] };
  await expect(us.update("kea.nz", { NameServers })).rejects.toThrow("NAMESERVERS_EXCEEDED_MAX | 1");
  await expect(us.update("kea.nz", { AuditText: "x".repeat(10_000) })).rejects.toMatchObject({
    error: { ErrorId: "REQUEST_TOO_LONG", ErrorDetails: ["10000"] },
  });

  const { UDAI } = await us.create("tui.nz");
  await us.update("kea.nz", { Renew: true, Term: 12 });
  await sandbox.advance(2);
  expect(await us.isValid("tui.nz", UDAI)).toBe(false);
  expect((await us.update("tui.nz", { Cancel: true })).Status).toBe("PendingRelease");
  await sandbox.advance(6);
  expect((await us.update("kea.nz", { Cancel: true })).BilledUntil?.Year).toBe("2030");

  // It reaches a name that is already waiting, and an action later in the same document.
  const [, created] = await registry.client.batch(
    [
      {
        Action: "SysParamsUpdate",
        ActionId: "a",
        ...parameters({ "Pending Release Period": "5", "Maximum Billing Term": "2" }),
      },
      { Action: "DomainCreate", ActionId: "b", DomainName: "moa.nz", Term: 3, RegistrantContact: person },
    ],
    { onBehalfOf: "90" },
  );
  expect(created.response).toMatchObject({ Error: { ErrorId: "TERM_EXCEEDS_MAX" } });
  await sandbox.advance(1);
  expect(await us.names({})).toEqual(["kea.nz"]);
});

test("a price applies from its date, and deferred income adds up to what was billed", async ({
  us,
  rival,
  registry,
  sandbox,
}) => {
  const setPrice = (Amount: string, date: string) =>
    registry.send("BillingAmountUpdate", { BillingAmount: { Amount, EffectiveDate: at(date) } });
  await expect(setPrice("2.00", "2027-03-10T11:59:59+13:00")).rejects.toThrow("PAST_EFFECTIVE_DATE");
  await expect(setPrice("-2.00", "2027-05-01T00:00:00+12:00")).rejects.toThrow("INVALID_FIELD");
  await setPrice("9.00", "2027-05-01T00:00:00+12:00");
  await setPrice("2.25", "2027-05-01T00:00:00+12:00");
  expect((await registry.send("BillingAmountQry")).BillingAmount.map(({ Amount }) => Amount)).toEqual(["1.50", "2.25"]);

  await us.create("kea.nz", { Term: 1 });
  await us.create("tui.nz", { Term: 7 });
  await rival.create("moa.nz", { Term: 4 });
  // An amount that its months do not divide.
  await sandbox.control("POST", "/registry/misbill", { name: "tui.nz", periodStart: START, cents: 1000 });
  await sandbox.advance(70);
  expect((await us.charges({ DomainName: "kea.nz" })).map(({ Amount }) => Amount)).toEqual(["1.50", "1.50", "2.25"]);
  const May = at("2027-05-19T12:00:00+12:00");
  await registry.send("AdjustRegistrarAccount", {
    ...{ RegistrarId: "90", DomainName: "tui.nz", Months: 2, ActionType: "Credit", AuditText: "Refund" },
    ...{ TransactionDate: May, BillPeriodStart: May, BillPeriodEnd: at("2027-07-19T12:00:00+12:00") },
  });

  const months = (base: number, income: number) => ({
    ...{ BaseYear: "2027", BaseMonth: String(base), IncomeYear: "2027", IncomeMonth: String(income) },
  });
  const earned = { 90: [], 91: [] };
  for (let month = 2; month <= 11; month += 1) {
    const { DeferredRegistrarIncome } = await registry.send("DeferredIncomeSummaryQry", months(5, month));
    for (const row of DeferredRegistrarIncome) earned[row.RegistrarId].push(dollarsToCents(row.BilledAmount));
  }
  expect(earned).toEqual({ 90: [292, 293, 143, -82, 143, 143, 143], 91: [150, 150, 150, 150] });
  const sum = (amounts: number[]) => amounts.reduce((total, amount) => total + amount);
  expect(sum(earned[90])).toBe(sum((await us.charges()).map(({ Amount }) => dollarsToCents(Amount))));

  const detail = async (base: number, actingFor?: string) =>
    (await registry.send("DeferredIncomeDetailQry", months(base, 5), actingFor)).BillingTrans.map(
      ({ Type, DomainName }) => `${Type} ${DomainName}`,
    );
  expect(await detail(5, "90")).toEqual(["Credit tui.nz", "Renew kea.nz", "Create tui.nz"]);
  expect(await detail(4)).toEqual(["Create moa.nz", "Create tui.nz"]);
  await expect(detail(13)).rejects.toThrow("INVALID_FIELD | 13 | BaseMonth");
});

test("access lists are added to, searched and cut down, by those with the roles", async ({ us, registry }) => {
  const list = { Resource: "epp_connect", List: "allow" };
  const add = (name, ...AccessControlListEntry) =>
    registry.send("AccessControlListAdd", { ...name, AccessControlListEntry });
  const ours = { RegistrarId: "90", Address: "192.0.2.32/28", Comment: "Office" };
  const theirs = { RegistrarId: "91", Address: "2001:db8::/32" };
  expect((await add(list, ours, ours, theirs)).AccessControlList).toMatchObject([
    { Type: "registrar_ip", SizeChange: 2, AccessControlListEntry: [ours, theirs] },
  ]);
  await add({ Resource: "epp_client_certs", List: "allow" }, { RegistrarId: "90", DomainName: "kea.example" });
  await expect(add(list, ours)).rejects.toThrow("LIST_ENTRY_ALREADY_EXISTS");
  await expect(add(list, { ...ours, Address: "192.0.2.0/33" })).rejects.toThrow("INVALID_ADDRESS");
  await expect(add(list, { Address: "192.0.2.1" })).rejects.toThrow("INVALID_FIELDSET | ip | registrar_ip");
  await expect(add(list, { Comment: "Nothing" })).rejects.toThrow("INVALID_FIELDSET");

  const find = async (filter, account = registry) =>
    (await account.send("AccessControlListQry", filter)).AccessControlList.map(
      ({ Size, AccessControlListEntry = [] }) =>
        [Size, ...AccessControlListEntry.map((entry) => entry.Address ?? entry.DomainName)].join(" "),
    );
  const Type = "registrar_ip";
  expect(await find({})).toEqual(["1", "2"]);
  expect(await find({ ...list, Type, FullResult: true })).toEqual(["2 192.0.2.32/28 2001:db8::/32"]);
  expect(await find({ Type, AddressFilter: ["192.0.2.41", "198.51.100.1"] })).toEqual(["1 192.0.2.32/28"]);
  expect(await find({ Type, AddressFilter: ["192.0.2.41"], RegistrarIdFilter: ["91"] })).toEqual([]);
  expect(await find({ Type: "registrar_domain", DomainNameFilter: ["kea.*"] })).toEqual(["1 kea.example"]);
  await expect(find({ Type, AddressFilter: ["kea.example"] })).rejects.toThrow("INVALID_ADDRESS_FILTER");
  await expect(find({ Type, RegistrarIdFilter: ["x"] })).rejects.toThrow("INVALID_REGISTRAR_ID_FILTER");

  await registry.send("RegistrarUpdate", { Roles: roles("Connect", "QueryRegACL", "UpdateACL") }, "90");
  expect(await find({ Type, FullResult: true }, us)).toEqual(["1 192.0.2.32/28"]);
  const removal = { ...list, FullResult: false, AccessControlListEntry: [theirs, { ...theirs, RegistrarId: "90" }] };
  expect((await us.send("AccessControlListRemove", removal)).AccessControlList).toEqual([
    { ...list, Type, SizeChange: -1 },
  ]);
  expect(await find(list)).toEqual(["1"]);
});
