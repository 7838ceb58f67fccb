import { randomUUID } from "node:crypto";
import { expect } from "vitest";
import { addAdjustment } from "@/lib/accounts/billing/adjustments";
import { setPrice } from "@/lib/accounts/billing/set-price";
import { DAY_MS } from "@/lib/platform/calendar";
import { takeInDomains } from "@/lib/portfolio/sync/take-in-domains";
import { transferDomain } from "@/lib/portfolio/transfers/transfer-domain";
import { refreshZone } from "@/lib/registry/zones/refresh-policy";
import { setCalendar, workTheDay } from "@/lib/runtime/sandbox/calendar";
import { BulkDesk } from "@/testing/bulk";
import { cancel, hosts, uncancel } from "@/testing/domain-edits";
import { type Desk, never, onEachProtocol, staff, test, twoZoneTest } from "@/testing/fixtures";
import { republish } from "@/testing/published-zones";
import { Accounts } from "@/testing/reconciliation";
import { poll } from "@/testing/registry-queue";
import type { SandboxAccount } from "@/testing/sandbox-account";
import { cancelDomain, cancellationInput } from "./cancel-domain";
import { chooseAtExpiry } from "./choose-at-expiry";
import { quoteCancellation } from "./quote-cancellation";
import { refreshDomain } from "./refresh-domain";
import { quoteRestoration } from "./restore-domain";

const name = "kea.nz";
/** A name that is registered on day 0, 10 March 2027, expires on this day. */
const EXPIRY = 366;

async function day({ portal }: Desk, days: number) {
  await setCalendar(portal, days);
  await workTheDay(portal, never);
}

const ledger = async (desk: Desk, of = name) =>
  (await desk.charges(of)).map(({ kind, termMonths, netCents }) => `${kind} ${termMonths} ${netCents}`);
const owed = async (desk: Desk, of = name) =>
  (await desk.charges(of)).reduce((sum, { netCents, gstCents }) => sum + netCents + gstCents, 0);
const billedMonths = async (us: SandboxAccount) => (await us.charges()).map(({ months }) => months);

function send(desk: Desk, quoted: unknown, of = name) {
  const input = cancellationInput.parse(JSON.parse(JSON.stringify({ key: randomUUID(), name: of, quoted })));
  return cancelDomain(desk.portal, staff, input);
}

/** Cancels as the dialog does. The registry, the cache and the customer's account must then be as it said. */
async function cancelAsQuoted(desk: Desk, us: SandboxAccount, of = name) {
  const quote = await quoteCancellation(desk.portal, of);
  const before = await owed(desk, of);
  expect(await send(desk, quote, of)).toMatchObject({ state: "done", fault: null });
  await workTheDay(desk.portal, never);
  expect({
    atRegistry: (await us.details(of)).expiresAt,
    cached: (await desk.domain(of)).expiresAt,
    refundCents: before - (await owed(desk, of)),
  }).toEqual({ atRegistry: quote.expiresAt, cached: quote.expiresAt, refundCents: quote.refundCents });
  return quote;
}

onEachProtocol((test, protocol) => {
  test("a renewal from before our first sync is taken back, as the dialog and a bulk preview say", async ({
    desk,
    portal,
    us,
  }) => {
    await us.registerAll([name, "tui.nz"]);
    const { expiresAt } = await us.details(name);
    await setCalendar(portal, EXPIRY + (protocol === "epp" ? 7 : 3));
    const { id } = await portal.db.connection.findFirstOrThrow();
    const records = [await us.details(name), await us.details("tui.nz")];
    await takeInDomains(portal.db, id, records, { askedAt: desk.clock.now, now: await portal.clock.now() });

    const quote = await cancelAsQuoted(desk, us);
    expect(quote).toMatchObject({ expiresAt, refundCents: 0, expiryIsCertain: true });
    expect(quote.undoCents).toBe((await quoteRestoration(portal, name)).catchUp?.price?.totalCents);

    const bulk = new BulkDesk(desk, us);
    const job = await bulk.preview({ type: "cancel" }, ["tui.nz"]);
    expect(await bulk.lines(job)).toEqual([expect.stringContaining("Its expiry goes back to 10 March 2028")]);
    await bulk.run(job);
    expect(await bulk.rows(job)).toMatchObject([{ state: "done", newExpiresAt: expiresAt }]);
    expect(await billedMonths(us)).toEqual([12, 12]);
  });

  test("a renewal from before the name left and came back is not taken back", async ({ desk, portal, us, rival }) => {
    await desk.register(name);
    await day(desk, 10);
    await desk.renew(name);
    const { customerId, expiresAt } = await desk.domain(name);
    await rival.transfer(name, await us.newCode(name));
    await poll(portal);
    await transferDomain(portal, staff, {
      key: "back",
      name,
      udai: await rival.newCode(name),
      customerId: customerId!,
    });

    expect(await cancelAsQuoted(desk, us)).toMatchObject({ expiresAt, refundCents: 0 });
    expect(await billedMonths(us)).toEqual([12, 12]);
  });

  test("a period that was charged twice is credited twice", async ({ desk, portal, us }) => {
    await desk.register(name);
    await day(desk, 10);
    await desk.renew(name);
    const { customerId, domainId, chargedAt: at, periodStart: from, periodEnd: to } = (await desk.charges())[1]!;
    const period = { termMonths: 12, from, to };
    await addAdjustment(portal.db, {
      key: "again",
      at,
      customerId,
      domainId,
      reason: "Again",
      netCents: 4_000,
      period,
    });

    expect((await cancelAsQuoted(desk, us)).refundCents).toBe(9_200);
  });

  test("a cancellation stops if a grace period has ended, or a renewal come, since it was shown", async ({
    desk,
    portal,
    sandbox,
    us,
  }) => {
    await desk.register(name);
    const fresh = await quoteCancellation(portal, name);
    await day(desk, 6);
    await expect(send(desk, fresh)).rejects.toThrow("the name would no longer be freed at once");

    await desk.renew(name);
    await sandbox.control("PUT", "/faults", { down: true });
    const queued = await send(desk, await quoteCancellation(portal, name));
    await setCalendar(portal, 12);
    await sandbox.control("PUT", "/faults", {});
    await desk.work();
    expect(await desk.operation(queued)).toMatchObject({
      state: "refused",
      fault: { message: expect.stringContaining("the refund would be $0.00, not $46.00") },
    });

    const shown = await quoteCancellation(portal, name);
    await us.renew(name);
    await day(desk, 18);
    expect((await send(desk, shown)).fault?.message).toContain("its expiry would be 10 March 2030, not 10 March 2029");
    expect((await us.details(name)).status).toBe("active");
  });

  test("a queued uncancel costs what was quoted, or stops", async ({ desk, portal, sandbox, us }) => {
    await desk.register(name);
    await day(desk, EXPIRY - 2);
    await cancel(desk, name);
    async function queueUntil(days: number, meanwhile?: () => Promise<void>) {
      await sandbox.control("PUT", "/faults", { down: true });
      const queued = await uncancel(desk, name);
      await meanwhile?.();
      await setCalendar(portal, days);
      await sandbox.control("PUT", "/faults", {});
      await desk.work();
      return desk.operation(queued);
    }

    expect(await queueUntil(EXPIRY + 1)).toMatchObject({ state: "refused", fault: { id: "COST_CHANGED" } });
    expect((await us.details(name)).status).toBe("cancelled");

    const dearer = () => setPrice(portal, staff, { zone: "nz", termMonths: 12, cents: 9_000 });
    expect((await queueUntil(EXPIRY + 2, dearer)).state).toBe("done");
    await day(desk, EXPIRY + 3);
    expect([await owed(desk), await billedMonths(us)]).toEqual([9_200, [12, 12]]);
  });

  test("domains that use its hosts are named first, and read again once it is released", async ({
    desk,
    portal,
    us,
  }) => {
    const glue = [1, 2].map((n) => ({ host: `ns${n}.${name}`, addresses: [`192.0.2.${n}`] }));
    await desk.register(name, { nameServers: glue });
    const unwarned = await quoteCancellation(portal, name);
    await desk.register("tūī.nz", { nameServers: hosts("ns1.kea.nz", "a.example.net", "b.example.net") });
    const user = (await portal.db.domain.findFirstOrThrow({ where: { unicodeName: "tūī.nz" } })).name;

    await expect(send(desk, unwarned)).rejects.toThrow("tūī.nz");
    const bulk = new BulkDesk(desk, us);
    expect(await bulk.lines(await bulk.preview({ type: "cancel" }, [name]))).toEqual([
      expect.stringContaining("ns1.kea.nz is a name server of tūī.nz"),
    ]);
    const quote = await quoteCancellation(portal, name);
    expect(quote.hostUsers).toMatchObject([{ host: "ns1.kea.nz", domains: [{ name: user }] }]);

    await send(desk, quote);
    await workTheDay(portal, never);
    const { nameServers } = await us.details(user);
    expect(nameServers).toHaveLength(protocol === "epp" ? 2 : 3);
    expect((await desk.domain(user)).nameServers).toEqual(nameServers);
  });
});

test("an automatic renewal is taken back from under a later one, which stands", async ({ desk, portal, us }) => {
  const names = [name, "outside.nz"];
  for (const each of names) await desk.register(each);
  await day(desk, EXPIRY + 1);
  for (const each of names) await desk.renew(each, { termMonths: 24 });
  await day(desk, EXPIRY + 20);

  expect((await cancelAsQuoted(desk, us)).refundCents).toBe(4_600);
  await us.cancel("outside.nz");
  await refreshDomain(portal, staff, { name: "outside.nz" });
  await day(desk, EXPIRY + 21);
  for (const each of names) await uncancel(desk, each);
  await day(desk, EXPIRY + 731);

  for (const each of names) {
    expect(await ledger(desk, each)).toEqual([
      ...["registration 12 4000", "autoRenewal 12 4000", "renewal 24 8000"],
      ...["credit -12 -4000", "autoRenewal 12 4000"],
    ]);
  }
  expect((await billedMonths(us)).reduce((sum, months) => sum + months)).toBe(2 * 48);
});

test("a renewal that was settled from a bare statement is credited only in its grace", async ({
  desk,
  portal,
  sandbox,
  us,
}) => {
  const accounts = new Accounts(desk, sandbox, (await portal.db.connection.findFirstOrThrow()).id);
  await us.registerAll([name, "tui.nz"]);
  await setCalendar(portal, EXPIRY + 14);
  const now = await portal.clock.now();
  const records = [await us.details(name), await us.details("tui.nz")];
  await takeInDomains(portal.db, accounts.connectionId, records, { askedAt: desk.clock.now, now });
  await portal.db.domain.updateMany({ data: { customerId: (await desk.customer()).id } });
  const line = { at: new Date(now.getTime() - 7 * DAY_MS), timed: false, cents: 2_200, termMonths: 12 };
  await accounts.importLines(records.map((record) => ({ ...line, domainName: record.name, kind: "renewal" })));
  await accounts.settle("2028-03", ["notCharged"], "charge");

  expect((await cancelAsQuoted(desk, us, "tui.nz")).refundCents).toBe(4_600);
  await day(desk, EXPIRY + 335);
  expect((await cancelAsQuoted(desk, us)).refundCents).toBe(0);
  expect(await ledger(desk)).toEqual(["adjustment 12 4000"]);
});

test("a renewal of unknown length is not promised, and one that we did not expect is reported", async ({
  desk,
  portal,
  us,
}) => {
  await us.register(name);
  await setCalendar(portal, 10);
  await us.renew(name, 36);
  const { id } = await portal.db.connection.findFirstOrThrow();
  await takeInDomains(portal.db, id, [await us.details(name)], { askedAt: desk.clock.now, now: desk.clock.now });
  const quote = await quoteCancellation(portal, name);
  expect(quote.expiryIsCertain).toBe(false);
  expect(await send(desk, quote)).toMatchObject({ state: "done", fault: null });

  await desk.register("tui.nz");
  await day(desk, 20);
  await us.renew("tui.nz");
  await desk.renew("tui.nz", { currentExpiry: (await us.details("tui.nz")).expiresAt.toISOString() });
  expect(await send(desk, await quoteCancellation(portal, "tui.nz"), "tui.nz")).toMatchObject({
    state: "done",
    fault: { message: expect.stringContaining("its expiry is 20 March 2028, not 20 March 2029") },
  });
  expect(await owed(desk, "tui.nz")).toBe(4_600);
});

twoZoneTest("a premium name that the registry renews is charged its fee", async ({ desk, portal, sandbox }) => {
  await republish(sandbox.connections, (rules) => (rules.expiryPolicy = "autoRenew"));
  await refreshZone(portal, staff, { zone: "example" });
  const premium = "premium-kea.example";
  await desk.register(premium, { premiumCents: 25_000 });
  await desk.register("plain-kea.example");
  await chooseAtExpiry(portal, staff, { name: premium, atExpiry: "renew", termMonths: 24 });
  await day(desk, EXPIRY + 1);

  expect(await ledger(desk, premium)).toEqual(["registration 12 25000", "autoRenewal 12 25000"]);
  expect(await ledger(desk, "plain-kea.example")).toEqual(["registration 12 4000", "autoRenewal 12 4000"]);
});
