import { randomUUID } from "node:crypto";
import fc from "fast-check";
import { expect } from "vitest";
import { addAdjustment } from "@/lib/accounts/billing/adjustments";
import { addDays } from "@/lib/platform/calendar";
import { endOfMonth, monthOf, shiftMonth } from "@/lib/platform/months";
import { restoreDomain } from "@/lib/portfolio/domains/restore-domain";
import { transferDomain } from "@/lib/portfolio/transfers/transfer-domain";
import { staff } from "@/testing/fixtures";
import { type Accounts, srsTest } from "@/testing/reconciliation";
import { poll, tamper } from "@/testing/registry-queue";
import { type SandboxAccount } from "@/testing/sandbox-account";
import type { Bridge } from "./read-bridge";
import { listRegistryInvoices, readReconciliation } from "./read-reconciliation";
import { needsPerson } from "./steps";

const deeds = [
  "register",
  "register",
  "renew",
  "cancel",
  "cancel",
  "uncancel",
  "in",
  "out",
  "adjust",
  "repent",
] as const;
const move = fc.record({
  deed: fc.constantFrom(...deeds),
  pick: fc.nat(99),
  termMonths: fc.constantFrom(1, 1, 2, 12),
  days: fc.constantFrom(0, 0, 1, 2, 4, 6, 11, 19),
  fetches: fc.boolean(),
});
type Move = typeof move extends fc.Arbitrary<infer Value> ? Value : never;

const thisMonth = async ({ portal }: Accounts) => monthOf(await portal.clock.now(), "Pacific/Auckland");

async function play(accounts: Accounts, { deed, pick, termMonths }: Move, name: string) {
  const { desk, portal, sandbox } = accounts;
  const customerId = (await desk.customer({ key: "default" })).id;
  const at = await portal.clock.now();
  const held = await portal.db.domain.findMany({
    where: {
      status: deed === "uncancel" ? "cancelled" : "active",
      name: { startsWith: "kea" },
      registeredAt: deed === "out" ? { lt: addDays(at, -6) } : undefined,
    },
    orderBy: { name: "asc" },
  });
  const old = held[pick % held.length]?.name;
  const key = randomUUID();

  if (deed === "in") {
    const registrant = { name: "Tīeke Tours", email: "office@tieke.example" };
    const body = { name, termMonths: 1, ageDays: 10, registrant };
    const { udai } = await sandbox.control<{ udai: string }>("POST", "/rival/domains", body);
    await transferDomain(portal, staff, { key, name, udai, customerId });
  } else if (deed === "register" || !old) await desk.register(name, { termMonths });
  else if (deed === "renew") await desk.renew(old, { termMonths });
  else if (deed === "cancel") await accounts.cancel(old);
  else if (deed === "uncancel") await restoreDomain(portal, staff, { key, name: old });
  else if (deed === "out") await sandbox.control("POST", "/rival/take", { name: old });
  else if (deed === "repent") {
    // Bought and cancelled in grace, with a fetch between them or without.
    const bought = pick % 2 ? old : name;
    await (bought === old ? desk.renew(old, { termMonths }) : desk.register(name, { termMonths }));
    if (pick % 3) await accounts.fetch();
    await accounts.skip(3);
    await accounts.cancel(bought);
  } else {
    await addAdjustment(portal.db, { key, at, customerId, reason: "Goodwill", netCents: pick * 7 - 300 });
    // A debit that the registry takes back leaves nothing to explain.
    for (const type of ["debit", "credit"])
      await sandbox.control("POST", "/registry/adjust", { name, type, months: 3 });
  }
  await poll(portal);
  await desk.work();
}

/** Every month's bridge, each checked to add up, and all of them against the two databases' own sums. */
async function bridges(accounts: Accounts) {
  const found = new Map<string, Bridge>();
  for (let month = "2027-03"; month <= (await thisMonth(accounts)); month = shiftMonth(month, 1)) {
    const { bridge } = await accounts.read(month);
    expect(bridge.steps.reduce((sum, { cents }) => sum + cents, bridge.registryCents)).toBe(bridge.oursCents);
    found.set(month, bridge);
  }
  const sum = (side: "registryCents" | "oursCents") => [...found.values()].reduce((all, each) => all + each[side], 0);
  const [billed] = await tamper(
    accounts.sandbox,
    "SELECT coalesce(sum(cents), 0)::int AS cents FROM charges WHERE registrar_id = 90",
  );
  const charged = await accounts.portal.db.charge.aggregate({ _sum: { netCents: true } });
  expect([sum("registryCents"), sum("oursCents")]).toEqual([billed.cents, charged._sum.netCents ?? 0]);
  return found;
}

async function unexplained({ portal }: Accounts) {
  const open = await portal.db.match.findMany({ where: { unresolved: true } });
  return [...new Set(open.map(({ domainName, step }) => `${domainName} ${step}`))].sort();
}

async function plant(accounts: Accounts, us: SandboxAccount) {
  const { desk, portal } = accounts;
  const cheap = await desk.customer({ name: "Kea Tours", email: "office@kea.example" });
  await portal.db.customerRate.create({
    data: { customerId: cheap.id, from: new Date(0), discountBasisPoints: 6_000 },
  });
  await desk.register("cheap.nz", { customerId: cheap.id });
  for (const name of ["elsewhere", "absent", "term", "amount", "twice", "refund", "part", "late"])
    await desk.register(`${name}.nz`);
  await desk.work();
  await us.renew("elsewhere.nz");
  await us.register("stray.nz");
  await accounts.spoil("misbill", "absent.nz", { remove: true });
  await accounts.spoil("misbill", "term.nz", { months: 24 });
  await accounts.spoil("misbill", "amount.nz", { cents: 1_801 });
  await accounts.spoil("adjust", "twice.nz", { type: "debit", months: 12 });
  await accounts.spoil("adjust", "refund.nz", { type: "credit", months: 12 });
  await accounts.spoil("adjust", "part.nz", { type: "credit", months: 5 });
  return [
    ...["absent.nz absent", "amount.nz different", "cheap.nz belowCost", "elsewhere.nz notCharged"],
    ...["part.nz refundNotPassedOn", "refund.nz refundNotPassedOn", "stray.nz noCustomer", "term.nz different"],
    "twice.nz duplicate",
  ];
}

// Only the SRS has terms of months, and a ledger to fetch.
for (const seed of [11, 2027]) {
  srsTest(
    `history ${seed} always adds up, and only what was planted needs a person`,
    async ({ accounts, portal, us }) => {
      const moves = fc.sample(move, { seed, numRuns: 50, unbiased: true });
      const closed = new Map<string, Bridge>();
      for (const [index, each] of moves.entries()) {
        await play(accounts, each, `kea${index}.nz`);
        await accounts.skip(each.days);
        if (!each.fetches) continue;
        await accounts.fetch();
        expect(await unexplained(accounts), `after move ${index}`).toEqual([]);
        if (index % 3 > 0) continue;
        const last = shiftMonth(await thisMonth(accounts), -1);
        if (last >= "2027-03") await accounts.close(last);
        const found = await bridges(accounts);
        if (found.has(last)) closed.set(last, found.get(last)!);
      }

      const planted = await plant(accounts, us);
      await accounts.fetch();
      expect(await unexplained(accounts)).toEqual(planted);
      expect((await accounts.cases(await thisMonth(accounts), "inGrace")).map(({ name }) => name)).toContain(
        "twice.nz",
      );
      const plantedIn = await thisMonth(accounts);
      await accounts.skip(40);
      await accounts.spoil("misbill", "late.nz", { at: endOfMonth(plantedIn, "Pacific/Auckland") });
      await accounts.fetch();
      expect(await unexplained(accounts)).toEqual(planted);
      expect((await accounts.cases(plantedIn, "timing")).map(({ name }) => name)).toContain("late.nz");
      expect(await accounts.fetch()).toEqual({ added: 0, withdrawn: 0 });

      const found = await bridges(accounts);
      for (const [month, bridge] of closed) expect(found.get(month)).toEqual(bridge);
      const { connectionId } = accounts;
      const invoices = await tamper(
        accounts.sandbox,
        `SELECT invoice_id AS "invoiceId", sum(cents)::int AS cents FROM charges
       WHERE registrar_id = 90 AND invoice_id IS NOT NULL GROUP BY 1 ORDER BY 1 DESC`,
      );
      expect(await listRegistryInvoices(portal.db, connectionId)).toMatchObject(invoices);
      for (const { invoiceId, cents } of invoices) {
        expect((await readReconciliation(portal, { connectionId, invoiceId })).bridge.registryCents).toBe(cents);
      }

      // The history must have been worth running: both changes of daylight saving, and each way of being charged.
      const seen = [...found.values()].flatMap(({ steps }) => steps.map(({ step }) => step));
      expect(seen.filter((step) => !needsPerson(step))).toEqual(
        expect.arrayContaining(["margin", "refunded", "adjustment"]),
      );
      expect(await portal.db.charge.groupBy({ by: ["kind"] })).toHaveLength(5);
      expect(found.has("2027-10") && closed.size > 1).toBe(true);
    },
  );
}
