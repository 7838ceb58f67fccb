import { randomUUID } from "node:crypto";
import { expect } from "vitest";
import { startOfNzDate } from "@/lib/platform/calendar";
import { quoteRegistration, quoteRenewal } from "@/lib/portfolio/domains/quote-terms";
import { previewRestoration } from "@/lib/portfolio/domains/restore-domain";
import { nzPolicy } from "@/lib/registry/adapters/srs/nz-policy";
import type { Portal } from "@/lib/registry/operations/portal";
import { onEachProtocol, test } from "@/testing/bulk";
import { staff } from "@/testing/fixtures";
import { poll } from "@/testing/registry-queue";
import { adjustAccount, adjustmentInput } from "./adjust-account";
import { listPrices } from "./list-prices";
import { readPriceList, readWholesaleList } from "./prices";
import { customerRateInput, setCustomerRate } from "./set-customer-rate";
import { setGstRate, withdrawGstRate } from "./set-gst-rate";
import { enterPrice, priceInput, withdrawPrice } from "./set-price";

const setRate = (portal: Portal, customerId: string, discount: string, evidence?: string) =>
  setCustomerRate(
    portal,
    staff,
    customerRateInput.parse({ customerId, discount, zeroRated: Boolean(evidence), evidence }),
  );
const year = ({ terms }: { terms: { termMonths: number; price: { totalCents: number } }[] }) =>
  terms.find(({ termMonths }) => termMonths === 12)!.price.totalCents;

test("a customer is quoted and charged at their own rate, by hand and in bulk", async ({
  portal,
  desk,
  bulk,
  clock,
}) => {
  const { id: customerId } = await desk.customer();
  await setRate(portal, customerId, "12.5%");
  expect(year(await quoteRegistration(portal, "kea.nz"))).toBe(4_600);
  expect(year(await quoteRegistration(portal, "kea.nz", customerId))).toBe(4_025);
  await expect(desk.register("kea.nz", { customerId, quotedCents: 4_600 })).rejects.toThrow("from $46.00 to $40.25");
  await desk.register("kea.nz", { customerId, quotedCents: 4_025 });
  await desk.register("tui.nz");

  clock.pass(60);
  await setRate(portal, customerId, "10", "Sydney address, Australian bank");
  expect(year(await quoteRenewal(portal, "kea.nz"))).toBe(3_600);
  await desk.renew("kea.nz", { quotedCents: 3_600 });
  const renewals = await bulk.preview({ type: "renew", termMonths: 12 }, ["kea.nz", "tui.nz"]);
  expect((await bulk.rows(renewals)).map(({ cents }) => cents)).toEqual([3_600, 4_600]);
  const registrations = await bulk.preview({ type: "register", termMonths: 12, customerId }, ["moa.nz"]);

  clock.pass(60);
  await setRate(portal, customerId, "50");
  await bulk.run(renewals);
  await bulk.run(registrations);
  const amounts = async (name: string) =>
    (await desk.charges(name)).map(({ netCents, gstCents }) => [netCents, gstCents]);
  expect(await amounts("kea.nz")).toEqual([
    [3_500, 525],
    [3_600, 0],
    [3_600, 0],
  ]);
  expect(await amounts("moa.nz")).toEqual([[3_600, 0]]);
  const lapsed = { ...(await desk.domain("kea.nz")), expiresAt: clock.now };
  expect((await previewRestoration(portal.db, lapsed, nzPolicy, clock.now))?.price?.totalCents).toBe(2_300);
  expect(customerRateInput.safeParse({ customerId, discount: "", zeroRated: true }).error?.issues[0]?.path).toEqual([
    "evidence",
  ]);
  expect(customerRateInput.safeParse({ customerId, discount: "101", zeroRated: false }).success).toBe(false);
});

onEachProtocol((test, protocol) => {
  test("an automatic renewal takes the customer's rate", async ({ portal, desk, clock }) => {
    const { termMonths, days, cents } = {
      epp: { termMonths: 12, days: 367, cents: 4_000 },
      srs: { termMonths: 1, days: 32, cents: 400 },
    }[protocol];
    await desk.register("kea.nz", { termMonths });
    await desk.work();
    await setRate(portal, (await desk.domain("kea.nz")).customerId!, "25", "Lives in Fiji");
    clock.pass(days * 86_400);
    await desk.advance(1);
    await poll(portal);
    expect(await desk.charges()).toMatchObject([
      { kind: "registration", netCents: cents, gstCents: cents * 0.15 },
      { kind: "autoRenewal", netCents: cents * 0.75, gstCents: 0 },
    ]);
  });
});

test("prices and GST change from their dates, and only what has not started can be withdrawn", async ({
  portal,
  clock,
}) => {
  const enter = (list: string, cents: string, from: string) =>
    enterPrice(portal, staff, priceInput.parse({ list, zone: "nz", termMonths: 12, cents, from }));
  const on = async (at: Date) => [
    (await readPriceList(portal.db, "nz", at))(12)?.totalCents,
    (await readWholesaleList(portal.db, "nz", at))(12),
  ];
  const [earlier, april] = [clock.now, startOfNzDate("2027-04-01")];
  clock.pass(60);
  await enter("retail", "$50", "2027-03-10");
  await enter("wholesale", "24.00", "2027-04-01");
  await setGstRate(portal, staff, { basisPoints: 1_750, from: "2027-04-01" });
  expect([await on(earlier), await on(new Date(april.getTime() - 1)), await on(april)]).toEqual([
    [4_600, 2_200],
    [5_750, 2_200],
    [5_875, 2_400],
  ]);

  await expect(enter("wholesale", "1", "2027-03-09")).rejects.toThrow("cannot start in the past");
  await expect(setGstRate(portal, staff, { basisPoints: 0, from: "2027-03-09" })).rejects.toThrow("in the past");
  const { zones, gst } = await listPrices(portal);
  const [ahead, current] = zones[0]!.dated;
  expect([ahead!.standing, current!.standing, ...gst.map(({ standing }) => standing)]).toEqual([
    "ahead",
    "current",
    "ahead",
    "current",
  ]);
  await expect(withdrawPrice(portal, staff, current!)).rejects.toThrow("has started");
  await expect(withdrawGstRate(portal, staff, { from: gst[1]!.from.toISOString() })).rejects.toThrow("has started");
  await withdrawPrice(portal, staff, ahead!);
  await withdrawGstRate(portal, staff, { from: april.toISOString() });
  expect(await on(april)).toEqual([5_750, 2_200]);
});

test("an adjustment needs a reason, and is made and audited once however often it is sent", async ({
  portal,
  desk,
}) => {
  const typed = {
    key: randomUUID(),
    customerId: (await desk.customer()).id,
    direction: "credit",
    amount: "29.90",
    reason: "Goodwill",
  };
  expect(adjustmentInput.safeParse({ ...typed, reason: " " }).success).toBe(false);
  const send = (changes = {}) => adjustAccount(portal, staff, adjustmentInput.parse({ ...typed, ...changes }));
  await expect(send({ domain: "moa.nz" })).rejects.toMatchObject({ field: "domain" });
  await Promise.all([send(), send()]);
  await expect(send({ amount: "5" })).rejects.toThrow("already made an adjustment of -$29.90");
  expect(await portal.db.charge.findMany()).toMatchObject([{ netCents: -2_990, gstCents: -448, reason: "Goodwill" }]);
  expect(await portal.db.auditEntry.count({ where: { event: "billing.adjust" } })).toBe(1);
});
