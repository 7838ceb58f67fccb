import { expect, test } from "vitest";
import { type CommandDraft, namespaces, type Zone } from "@/lib/registry/protocols/epp";
import { CODE, EPP_START, EppRegistrar, startEppSandbox } from "@/testing/epp-registrar";
import { eppClientOf } from "@/testing/sandbox";

const years = (value: number) => ({ value, unit: "years" }) as const;
const paying = (amount: string) => ({ extensions: { fee: { currency: "NZD", fees: [{ amount }] } } });

test(".example has premium names, locks, transfers that wait, and names that lapse", async (context) => {
  const { sandbox, us, rival, answers } = await startEppSandbox(context);
  const oldClient = eppClientOf(sandbox.connections, "registrar", { alsoUse: [namespaces.fee011, namespaces.fury20] });
  context.onTestFinished(() => oldClient.close());
  const old = new EppRegistrar(oldClient, us.contactId, answers);
  for (const [each, version] of [
    [us, "1.0"],
    [old, "0.11"],
  ] as const) {
    const name = `premium-${version.replace(".", "")}.example`;
    const fee = { commands: [{ command: "create", period: years(2) }] } as const;
    const { extensions } = await each.ok({
      type: "domain:check",
      names: [name, "kea.example", "a.b"],
      extensions: { fee },
    });
    expect(extensions.prices).toMatchObject({
      version,
      results: [
        { class: "premium", commands: [{ fees: [{ amount: "500.00" }] }] },
        { class: "standard", commands: [{ fees: [{ amount: "60.00" }] }] },
        { available: false },
      ],
    });
    expect(await each.verdict(each.creation(name))).toMatch(/^2003.*250.00/);
    expect(await each.verdict(each.creation(name, paying("249.999")))).toMatch(/^2004/);
    const bought = await each.ok(each.creation(name, paying("300")));
    expect(bought.extensions.fee).toMatchObject({ version, fees: [{ amount: "250.00" }] });
    await each.ok({ type: "domain:renew", name, currentExpiry: "2028-03-14", ...paying("250") });
    expect((await each.ok({ type: "domain:delete", name })).extensions.fee?.credits).toEqual([{ amount: "-500.00" }]);
    expect((await each.send({ type: "domain:info", name })).details[0]?.ciraCode).toBe(8010);
  }

  const name = "kea.example";
  const transfer = (operation: CommandDraft<"domain:transfer">["operation"]) =>
    ({ type: "domain:transfer", operation, name, authCode: operation === "request" ? CODE : undefined }) as const;
  for (const each of [name, "tui.example", "weka.example"]) await us.ok(us.creation(each));
  expect((await rival.ok({ type: "domain:info", name, authCode: CODE })).data?.registrant).toBe("registrar-1");
  expect(await rival.verdict({ type: "domain:info", name, authCode: "wrong" })).toMatch(/^2202/);

  const locks = {
    statuses: (["Delete", "Renew", "Transfer", "Update"] as const).map((what) => ({
      status: `client${what}Prohibited` as const,
    })),
  };
  await us.ok({ type: "domain:update", name, add: locks });
  expect([
    await us.verdict({ type: "domain:delete", name }),
    await us.verdict({ type: "domain:renew", name, currentExpiry: "2028-03-14" }),
    await rival.verdict(transfer("request")),
    await us.verdict({ type: "domain:update", name, change: { authCode: CODE } }),
  ]).toEqual(locks.statuses.map(({ status }) => `2304 A status of the object forbids this (${status})`));
  await us.ok({ type: "domain:update", name, remove: locks });

  expect(await us.verdict(transfer("approve"))).toMatch(/^2301/);
  expect(await rival.ok(transfer("request"))).toMatchObject({
    code: 1001,
    data: { status: "pending", actionBy: "900", actionAt: "2027-03-19T01:00:00.000Z" },
  });
  expect(await rival.verdict(transfer("request"))).toMatch(/^2300/);
  expect(await rival.verdict(transfer("approve"))).toMatch(/^2201/);
  expect(await us.verdict({ type: "domain:delete", name })).toMatch(/^2304.*pendingTransfer/);
  await us.ok(transfer("reject"));
  await old.ok({ type: "domain:transfer", operation: "query", name });
  await rival.ok(transfer("request"));
  await rival.ok(transfer("cancel"));
  await rival.ok(transfer("request"));
  await sandbox.advance(4);
  expect(await us.info(name)).toMatchObject({ sponsor: "900", statuses: ["pendingTransfer"] });
  await sandbox.advance(1);
  expect(await rival.info(name)).toMatchObject({ sponsor: "901", expiresAt: "2029-03-14T01:00:00.000Z" });
  const states = ["pending", "clientRejected", "pending", "clientCancelled", "pending", "serverApproved"];
  for (const each of [us, rival]) expect((await each.news()).map((text) => /\[(.*)]/.exec(text)?.[1])).toEqual(states);

  await sandbox.advance(361);
  expect(await us.news()).toEqual(
    ["tui", "weka"].map((label) => `Domain ${label}.example has expired, and is in its redemption period.`),
  );
  const report = {
    ...{ dataBefore: "Before", dataAfter: "After", deletedAt: EPP_START, restoredAt: EPP_START },
    ...{ reason: "It was a mistake.", statements: [{ text: "True." }, { text: "Quite true." }] },
  };
  const restore = (label: string, operation: "request" | "report") =>
    ({
      ...{ type: "domain:update", name: `${label}.example` },
      extensions: { restore: { operation, report: operation === "report" ? report : undefined } },
    }) as const;
  expect(await us.verdict(restore("tui", "report"))).toMatch(/^2304/);
  for (const label of ["tui", "weka"]) {
    expect((await us.ok(restore(label, "request"))).extensions.restore?.statuses).toEqual([
      { status: "pendingRestore" },
    ]);
  }
  await us.ok(restore("tui", "report"));
  expect(await us.info("tui.example")).toMatchObject({ statuses: ["ok"], expiresAt: "2029-03-14T01:00:00.000Z" });
  expect((await us.info("weka.example")).graces).toEqual(["pendingRestore"]);
  await sandbox.advance(7);
  expect((await us.info("weka.example")).graces).toEqual(["redemptionPeriod"]);
  await sandbox.advance(28);
  expect(await us.news()).toEqual(["Domain weka.example has been deleted."]);
});

test("the Registry Mapping publishes zones, and the registry's edits take effect", async (context) => {
  const { sandbox, us, registry } = await startEppSandbox(context);
  const { zone } = (await us.ok({ type: "zone:info", name: "EXAMPLE" })).data!;
  const edited = (edit: (rules: Zone["domain"]) => void, name = "example") => {
    const copy = { ...structuredClone(zone), name };
    edit(copy.domain);
    return copy;
  };
  const update = (edit: (rules: Zone["domain"]) => void) => ({ type: "zone:update", zone: edited(edit) }) as const;
  expect((await us.ok({ type: "zone:system" })).data).toMatchObject({ maxConnections: 300, idleTimeoutMs: 300_000 });
  for (const label of ["ab", "12345", "whois", "xn--kk-dlab"]) {
    expect((await us.ok({ type: "domain:check", names: [`${label}.example`] })).data?.results[0]?.available).toBe(
      false,
    );
  }
  expect(await us.verdict(us.creation("kea.example", { period: years(6) }))).toMatch(/^2004/);

  const generous = update((rules) => {
    rules.periods[0]!.length!.max = years(8);
    rules.names[0]!.minLength = 2;
    rules.expiryPolicy = "autoRenew";
  });
  for (const command of [generous, { type: "zone:create", zone }, { type: "zone:delete", name: "example" }] as const) {
    expect(await us.verdict(command)).toMatch(/^2201/);
  }
  await us.ok(us.creation("tui.example"));
  await registry.ok(generous);
  expect((await us.ok({ type: "zone:info", name: "example" })).data?.zone).toEqual({
    ...generous.zone,
    ...{ updatedBy: "100", updatedAt: EPP_START },
  });
  await us.ok(us.creation("ab.example", { period: years(8) }));
  await sandbox.advance(366);
  expect(await us.info("tui.example")).toMatchObject({ statuses: ["ok"], expiresAt: "2029-03-14T01:00:00.000Z" });

  const refusals: [CommandDraft, RegExp][] = [
    [update((rules) => (rules.periods[0]!.length!.min = years(6))), /^2306.*less than its minimum/],
    [update((rules) => (rules.periods[1]!.length!.default = years(0))), /^2306.*renew period/],
    [update((rules) => (rules.names[0]!.pattern = { expression: "(a" })), /^2306.*malformed/],
    [update((rules) => (rules.transferHoldPeriod = years(60_000))), /^2306.*3650 days/],
    [update((rules) => (rules.hostModel = "attributes")), /^2102/],
    [{ type: "zone:update", zone: { ...zone, name: "nz" } }, /^2303/],
    [{ type: "zone:create", zone }, /^2302/],
    [{ type: "zone:create", zone: { ...zone, name: "co.nz" } }, /^2306.*already serves nz/],
    [{ type: "zone:create", zone: { ...zone, name: "a%" } }, /^2005/],
    [{ type: "zone:delete", name: "example" }, /^2305/],
  ];
  for (const [command, verdict] of refusals) expect.soft(await registry.verdict(command)).toMatch(verdict);

  const check = { type: "zone:check", zones: [{ name: "example" }, { name: "invalid" }] } as const;
  const reasons = async (each: EppRegistrar) => (await each.ok(check)).data?.results.map(({ reason }) => reason);
  expect(await reasons(registry)).toEqual(["Already supported", undefined]);
  expect(await reasons(us)).toEqual(["Already supported", "Client not authorized"]);
  const listed = async (scope: "both" | "available") =>
    (await us.ok({ type: "zone:list", scope })).data?.zones.map(({ name }) => name);
  await registry.ok({ type: "zone:create", zone: edited((rules) => (rules.contactsSupported = false), "invalid") });
  expect([await listed("both"), await listed("available")]).toEqual([["example", "invalid"], []]);
  await us.ok(us.creation("kea.invalid", { registrant: undefined, contacts: [] }));
  await us.ok({ type: "domain:delete", name: "kea.invalid" });
  await registry.ok({ type: "zone:delete", name: "invalid" });
  expect(await us.verdict(us.creation("kea.invalid"))).toMatch(/^2306.*not in a zone/);
});
