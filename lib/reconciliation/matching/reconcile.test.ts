import { expect } from "vitest";
import { checkFlags, reconcile } from "@/cli/reconcile";
import { addCharge } from "@/lib/accounts/billing/charges";
import { withGst } from "@/lib/accounts/billing/prices";
import { assignCustomer } from "@/lib/portfolio/domains/assign-customer";
import { listAttention } from "@/lib/runtime/home/list-attention";
import { staff } from "@/testing/fixtures";
import { type Accounts, onEachProtocol, srsTest, test } from "@/testing/reconciliation";
import { sync, tamper } from "@/testing/registry-queue";
import { compareTotal } from "./invoice-total";
import { listCases, listCounterparts } from "./list-cases";
import { matchBatch } from "./match-lines";
import { reverseSettlement } from "./reverse-settlement";

const [march, april] = ["2027-03", "2027-04"];

async function reverseAll({ portal }: Accounts) {
  for (const { id } of await portal.db.settlement.findMany({ where: { reversesId: null, reversal: null } })) {
    await Promise.all([1, 2].map(() => reverseSettlement(portal, staff, { settlementId: id })));
  }
}

test("a long backlog is matched whole, with a name that falls due behind the place reached", async ({
  accounts,
  portal: { db },
}) => {
  const lineOf = (domainName: string) => ({ domainName, at: new Date("2027-03-10"), timed: false, cents: 1_800 });
  const lines = Array.from({ length: 600 }, (_, at) => lineOf(`kea${at}.nz`));
  await accounts.importLines(lines);
  const matchFrom = (from: string) => db.$transaction((tx) => matchBatch(tx, accounts.connectionId, from));

  let from = await matchFrom("");
  expect(await db.match.count()).toBe(500);
  await accounts.importLines([...lines, lineOf("aardvark.nz")]);
  while (from !== undefined) from = await matchFrom(from);
  expect([await db.match.count(), await db.matchDue.count()]).toEqual([601, 0]);
});

srsTest(
  "fetches and statements share their lines, and look-alikes stay two",
  async ({ accounts, desk, portal, sandbox }) => {
    await desk.register("kea.nz");
    const line = { domainName: "kea.nz", at: new Date("2027-03-10T00:00:00+13:00"), timed: false, cents: 1_800 };
    expect(await accounts.importLines([line])).toMatchObject({ added: 1 });
    await tamper(
      sandbox,
      `INSERT INTO charges (registrar_id, tenure, domain_name, kind, months, cents, period_start, period_end, charged_at, confirms_at)
     SELECT registrar_id, tenure, domain_name, kind, months, cents, period_start, period_end, charged_at, confirms_at FROM charges`,
    );
    expect(await accounts.fetch()).toEqual({ added: 1, withdrawn: 0 });
    expect(await accounts.fetch()).toEqual({ added: 0, withdrawn: 0 });
    expect(await accounts.importLines([line, line])).toMatchObject({ added: 0, known: 2 });
    expect(await accounts.steps(march)).toEqual({ inGrace: 2_200, duplicate: -1_800 });

    await accounts.skip(25);
    await accounts.fetch();
    expect(await portal.db.registryLine.findMany({ orderBy: { occurrence: "asc" } })).toMatchObject(
      [1, 2].map((occurrence) => ({ occurrence, source: "fetched", pending: false, invoiceId: "2027030090" })),
    );

    // Long after the month has gone quiet, a credit is dated back into it.
    await accounts.skip(120);
    await accounts.fetch();
    await accounts.spoil("adjust", "kea.nz", { type: "credit", months: 12, at: "2027-03-20T00:00:00Z" });
    expect(await accounts.fetch()).toEqual({ added: 1, withdrawn: 0 });
    expect(await accounts.steps(march)).toEqual({ margin: 2_200, refunded: 0 });
  },
);

test("a statement's credit in a later month pairs with ours, and the month is cut where the connection bills", async ({
  accounts,
  desk,
  portal,
}) => {
  await portal.db.connection.updateMany({ data: { billingTimeZone: "UTC" } });
  // Midday on 1 April in New Zealand is still March in UTC.
  await accounts.skip(22);
  await desk.register("kea.nz");
  await accounts.skip(3);
  await accounts.cancel("kea.nz");
  await accounts.skip(1);
  const line = (day: string, cents: number) => ({ domainName: "kea.nz", at: new Date(day), timed: false, cents });
  await accounts.importLines([line("2027-03-31", 2_200)]);
  expect(await accounts.steps(march)).toEqual({ margin: 1_800 });
  await accounts.importLines([line("2027-03-31", 2_200), line("2027-04-03", -2_200)]);
  expect([await accounts.steps(march), await accounts.steps(april)]).toEqual([{ margin: 1_800 }, { refunded: -1_800 }]);
});

srsTest(
  "a closed month never changes, and what vanishes or arrives later shows in the next",
  async ({ accounts, desk, portal }) => {
    await accounts.skip(20);
    for (const name of ["kea.nz", "moa.nz", "tui.nz"]) await desk.register(name);
    await accounts.fetch();
    await expect(accounts.close(march)).rejects.toThrow("has not ended");
    await accounts.skip(3);
    await expect(accounts.close(march)).rejects.toThrow("have not been fetched");
    await accounts.cancel("moa.nz");
    await accounts.spoil("misbill", "tui.nz", { cents: 1_900 });
    await accounts.spoil("adjust", "tui.nz", { type: "debit", months: 1, at: "2027-03-31T10:59:59Z" });
    await accounts.fetch();
    await expect(accounts.close(march)).rejects.toThrow("exceptions need settling");
    await accounts.settle(march, ["different", "notCharged"], "writeOff");
    expect(await accounts.steps(march)).toMatchObject({ inGrace: 2_200, timing: 4_000, settled: 1_950 });
    await Promise.all([accounts.close(march), accounts.close(march)]);
    const frozen = [(await accounts.read(march)).bridge, await accounts.cases(march, "inGrace")];

    await accounts.cancel("kea.nz");
    await accounts.spoil("adjust", "tui.nz", { type: "debit", months: 2, at: "2027-03-15T00:00:00Z" });
    expect(await accounts.fetch()).toEqual({ added: 1, withdrawn: 1 });
    expect([(await accounts.read(march)).bridge, await accounts.cases(march, "inGrace")]).toEqual(frozen);
    expect(await accounts.steps(april)).toEqual({ refunded: -2_200, timing: -4_000, notCharged: -300 });
    expect((await accounts.cases(april, "notCharged"))[0]!.note).toContain("after March 2027 was closed");
    await expect(reverseAll(accounts)).rejects.toThrow("March 2027 is closed");
    await expect(portal.db.closedLine.deleteMany()).rejects.toThrow("append-only");
    await expect(portal.db.settlement.deleteMany()).rejects.toThrow("append-only");
  },
);

onEachProtocol((test, protocol) => {
  /** What the registry charges for a year. */
  const cost = { epp: 2_200, srs: 1_800 }[protocol];
  /** A statement does not say which lines are still in grace. */
  const sound = { epp: "margin", srs: "inGrace" }[protocol];

  test("each remedy moves the right cents once, and a reversal puts them back", async ({
    accounts,
    desk,
    portal,
    us,
  }) => {
    for (const name of ["elsewhere", "absent", "term", "part", "twice"]) await desk.register(`${name}.nz`);
    await desk.work();
    await us.renew("elsewhere.nz");
    await us.register("stray.nz");
    await accounts.spoil("misbill", "absent.nz", { remove: true });
    await accounts.spoil("misbill", "term.nz", { months: 24 });
    await accounts.spoil("adjust", "part.nz", { type: "credit", months: 3 });
    const [sale] = await desk.charges("twice.nz");
    await addCharge(
      portal.db,
      { registrarId: "90", actionId: "again", at: sale!.chargedAt },
      {
        ...sale!,
        kind: "renewal",
        domain: { id: sale!.domainId! },
        price: withGst(4_000, 1_500),
        from: sale!.periodStart,
        to: sale!.periodEnd,
      },
    );
    await accounts.update();
    const before = await accounts.steps(march);
    const owed = async () => (await desk.charges()).reduce((sum, each) => sum + each.netCents + each.gstCents, 0);
    const owedBefore = await owed();
    expect((await listAttention(portal)).map(({ title }) => title)).toContain("6 billing exceptions need a person");

    await expect(accounts.settle(march, ["noCustomer"], "charge")).rejects.toThrow("no customer");
    await expect(accounts.settle(march, ["absent"], "writeOff", { note: undefined })).rejects.toThrow("Say why");
    await expect(accounts.settle(march, ["different"], "charge", { quotedCents: 1 })).rejects.toThrow("has changed");
    const caseIds = (await accounts.cases(march, "notCharged")).map(({ id }) => id);
    await Promise.all(
      [1, 2].map(() => accounts.settle(march, [], "charge", { key: "click", caseIds, quotedCents: 4_000 })),
    );
    await expect(accounts.settle(march, [], "charge", { caseIds })).rejects.toThrow("settled already");
    await accounts.settle(march, ["different"], "charge", { quotedCents: 4_000 });
    await accounts.settle(march, ["absent", "duplicate", "refundNotPassedOn"], "credit", { quotedCents: -9_000 });
    expect(await owed()).toBe(owedBefore - 1_150);
    expect(await portal.db.auditEntry.count({ where: { event: "billing.settle" } })).toBe(5);
    expect((await accounts.read(march)).bridge.exceptions).toBe(1);

    await reverseAll(accounts);
    expect(await owed()).toBe(owedBefore);
    expect(await accounts.steps(march)).toEqual({ ...before, settled: 0 });
    expect(await portal.db.auditEntry.count({ where: { event: "billing.reverse" } })).toBe(5);

    const [stray] = await accounts.cases(march, "noCustomer");
    const offered = await listCounterparts(portal.db, accounts.connectionId, [stray!.id]);
    expect(offered.map(({ name }) => name).sort()).toEqual(["absent.nz", "twice.nz"]);
    await expect(accounts.settle(march, ["noCustomer", "notCharged"], "match")).rejects.toThrow("a charge of yours");
    await accounts.settle(march, ["noCustomer", "absent"], "match");
    expect(await accounts.steps(march)).toMatchObject({ settled: 4_000 - cost });
    await reverseAll(accounts);

    await accounts.settle(march, ["absent"], "credit", { quotedCents: -4_000 });
    if (protocol === "epp") await sync(portal, { listed: ["stray.nz"] });
    await assignCustomer(portal, staff, { name: "stray.nz", customerId: sale!.customerId! });
    await accounts.settle(march, ["noCustomer"], "charge", { quotedCents: 4_000 });
    // What a settlement charged for is refunded like any other time.
    await desk.work();
    await accounts.cancel("stray.nz");
    await accounts.update();
    expect((await accounts.cases(march, "refunded")).map(({ name }) => name)).toEqual(["stray.nz"]);
    expect(await owed()).toBe(owedBefore - 4_600);
  });

  test("a line whose write is still open cannot be charged for", async ({ accounts, desk, sandbox }) => {
    await desk.register("kea.nz");
    await desk.work();
    await sandbox.control("PUT", "/faults", { loseReply: true });
    expect(await desk.renew("kea.nz")).toMatchObject({ state: "unknown" });
    await accounts.update();
    expect(await accounts.steps(march)).toEqual({ [sound]: 4_000 - cost, awaited: -cost });
    await expect(accounts.settle(march, ["awaited"], "charge")).rejects.toThrow("Too new to judge");
    await sandbox.control("PUT", "/faults", {});
    await desk.work();
    expect(await accounts.steps(march)).toEqual({ [sound]: 2 * (4_000 - cost) });
  });
});

srsTest(
  "a night of more lines than a page is read whole, and its step is paged",
  async ({ accounts, portal, sandbox }) => {
    await tamper(
      sandbox,
      `INSERT INTO charges (registrar_id, tenure, domain_name, kind, months, cents, period_start, period_end, charged_at, confirms_at)
     SELECT 90, gen_random_uuid(), 'n' || n || '.nz', 'renew', 1, 150, $1, $2, $1, $2 FROM generate_series(1, 1001) n`,
      ["2027-03-01T00:00:00+13:00", "2027-04-01T00:00:00+13:00"],
    );
    expect(await accounts.fetch()).toEqual({ added: 1_001, withdrawn: 0 });
    expect([await accounts.steps("2027-02"), await accounts.steps(march)]).toEqual([{}, { noCustomer: -150_150 }]);
    const page = (query: object) =>
      listCases(portal.db, { connectionId: accounts.connectionId, month: march }, "noCustomer", query, 600);
    const first = await page({ after: "nonsense" });
    const second = await page({ after: first.next });
    expect(new Set([...first.rows, ...second.rows].map(({ name }) => name)).size).toBe(1_001);
    expect([first.previous, second.next]).toEqual([undefined, undefined]);
    expect(await page({ before: second.previous })).toEqual(first);
  },
);

srsTest(
  "the command reports, settles and closes, and its status says which",
  async ({ accounts, desk, portal, sandbox, us }) => {
    const run = async (flags: Parameters<typeof reconcile>[1]) => {
      const said: string[] = [];
      const out = { log: (line: string) => said.push(line), error: (line: string) => said.push(line) };
      return { status: await reconcile(portal, flags, out), said: said.join("\n") };
    };
    await desk.register("kea.nz");
    await us.register("stray.nz");
    await accounts.skip(25);
    const found = await run({ month: march, json: true });
    expect(found.status).toBe(1);
    expect(JSON.parse(found.said).results).toMatchObject([
      { registryCents: 3_600, oursCents: 4_000, exceptions: [{ kind: "noCustomer", name: "stray.nz", cents: -1_800 }] },
    ]);
    expect(await run({ month: march, close: true })).toEqual({
      status: 1,
      said: expect.stringContaining("not closed"),
    });
    const invoice = await run({
      invoice: "2027030090",
      writeOff: ["noCustomer"],
      note: "Ours",
      total: "41.41",
      withGst: true,
    });
    expect(invoice).toEqual({ status: 1, said: expect.stringContaining("differs by $0.01") });
    expect(await run({ month: march, total: "$36", close: true })).toEqual({
      status: 0,
      said: expect.stringContaining("(closed)"),
    });
    expect((await run({ invoice: "none" })).status).toBe(1);
    await sandbox.control("PUT", "/faults", { down: true });
    expect((await run({ month: april })).status).toBe(3);
    expect((await accounts.read(april)).ledger.failure).toBeTruthy();
    expect((await run({ month: april, fetch: false })).status).toBe(0);
    for (const flags of [{}, { month: "2027-13" }, { month: march, invoice: "1" }, { month: march, total: "1.234" }]) {
      expect(() => checkFlags(flags)).toThrow(/month|total/);
    }
  },
);

test.for([
  [172, 0],
  [173, 0],
  [174, 2],
])("an invoice may round half a cent of GST either way: %i", ([cents, difference]) => {
  expect(compareTotal({ cents: cents!, withGst: true }, 150, 1_500).differenceCents).toBe(difference);
});
