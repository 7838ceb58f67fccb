import { randomUUID } from "node:crypto";
import { expect } from "vitest";
import type { Portal } from "@/lib/registry/operations/portal";
import { adjust, issueAll } from "@/testing/books";
import { staff } from "@/testing/fixtures";
import { test } from "@/testing/reconciliation";
import { adjustAccount, adjustmentInput, adjustmentQuery, quoteAdjustment } from "./adjust-account";
import { reverseAdjustment } from "./reverse-adjustment";
import { setCustomerRate } from "./set-customer-rate";

const zeroRate = (portal: Portal, customerId: string, zeroRated: boolean) =>
  setCustomerRate(portal, staff, { customerId, discount: 0, zeroRated, evidence: zeroRated ? "In Perth" : undefined });
const credit = (portal: Portal, customerId: string, more: object) =>
  adjustAccount(
    portal,
    staff,
    adjustmentInput.parse({
      key: randomUUID(),
      customerId,
      direction: "credit",
      amount: "40",
      reason: "Sorry",
      ...more,
    }),
  );
const newest = ({ db }: Portal) => db.charge.findFirstOrThrow({ orderBy: { id: "desc" } });

test("a credit takes the GST of what it corrects, and names only that invoice", async ({ portal, desk, clock }) => {
  await desk.register("kea.nz");
  const customerId = (await desk.domain("kea.nz")).customerId!;
  await issueAll(portal);
  clock.pass(60);
  await zeroRate(portal, customerId, true);
  await adjust(portal, customerId, 100, "Hosting");
  const hosting = await newest(portal);
  await issueAll(portal);

  const query = adjustmentQuery.parse({ customerId, direction: "credit", domain: "kea.nz" });
  expect(await quoteAdjustment(portal, staff, query)).toMatchObject({
    gstBasisPoints: 1_500,
    corrected: { invoice: "DOM-000001", leftCents: 4_000 },
  });
  await expect(credit(portal, customerId, { domain: "kea.nz", quotedGstBasisPoints: 0 })).rejects.toThrow("now 15%");
  const tries = await Promise.allSettled([1, 2].map(() => credit(portal, customerId, { domain: "kea.nz" })));
  expect(tries.map(({ status }) => status).sort()).toEqual(["fulfilled", "rejected"]);
  await credit(portal, customerId, { domain: "kea.nz", corrects: "none", amount: "5" });
  clock.pass(60);
  await zeroRate(portal, customerId, false);
  await credit(portal, customerId, { corrects: hosting.id });
  const stranger = await desk.customer({ name: "Weka Ltd", email: "weka@example.com" });
  await expect(credit(portal, stranger.id, { corrects: hosting.id })).rejects.toMatchObject({ field: "corrects" });

  await issueAll(portal);
  const lines = await portal.db.invoiceLine.findMany({
    where: { invoice: { kind: "creditNote" } },
    include: { charge: true },
    orderBy: { position: "asc" },
  });
  expect(lines.map(({ corrects, charge }) => [corrects, charge.netCents, charge.gstCents])).toEqual([
    ["DOM-000001", -4_000, -600],
    [null, -500, 0],
    ["DOM-000002", -4_000, 0],
  ]);
});

test("an adjustment is reversed once, to the cent, and takes another's domain only when told to", async ({
  portal,
  desk,
  clock,
}) => {
  await desk.register("kea.nz");
  const sale = await newest(portal);
  const reverse = ({ id }: { id: string }) => reverseAdjustment(portal, staff, { chargeId: id });
  await expect(reverse(sale)).rejects.toThrow("made by hand");

  const { id } = await desk.customer({ name: "Weka Ltd", email: "weka@example.com" });
  const charge = { direction: "charge", amount: "29.90", domain: "kea.nz" };
  await expect(credit(portal, id, charge)).rejects.toThrow("kea.nz belongs to another customer, Tāne Whārangi");
  await credit(portal, id, { ...charge, otherOwner: true });
  const made = await newest(portal);
  await credit(portal, id, { corrects: made.id, amount: "10" });
  const part = await newest(portal);
  clock.pass(60);
  await zeroRate(portal, id, true);
  await expect(reverse(made)).rejects.toThrow("$10.00 of this has been credited already");
  await reverse(part);
  await Promise.all([reverse(made), reverse(made)]);
  const theirs = await portal.db.charge.findMany({ where: { customerId: id }, orderBy: { id: "asc" } });
  expect(theirs.map(({ gstCents }) => gstCents)).toEqual([448, -150, 150, -448]);
});

test("a registry's stray refund is passed on with the sale's GST, and a match says when it does not offset", async ({
  accounts,
  portal,
  desk,
  clock,
}) => {
  await desk.register("kea.nz");
  const customerId = (await desk.domain("kea.nz")).customerId!;
  const at = await portal.clock.now();
  clock.pass(60);
  await zeroRate(portal, customerId, true);
  await accounts.importLines([
    { domainName: "kea.nz", at, timed: true, cents: -2_200, termMonths: 12 },
    { domainName: "stray.nz", at, timed: true, cents: 2_200 },
  ]);
  await accounts.settle("2027-03", ["refundNotPassedOn"], "credit");
  expect(await newest(portal)).toMatchObject({ netCents: -4_000, gstCents: -600 });

  await adjust(portal, customerId, -40);
  const match = (note?: string) => accounts.settle("2027-03", ["noCustomer", "adjustment"], "match", { note });
  await expect(match()).rejects.toThrow("leaves you $62.00 out of pocket");
  await match("Both are the same mistake");
  expect(await portal.db.settlement.findFirst({ where: { kind: "match" } })).toMatchObject({
    summary: expect.stringContaining("Matched $22.00 billed with $40.00 credited"),
  });
});

test("the last of several credits takes the GST that is left, and is reversed to the cent", async ({
  portal,
  desk,
}) => {
  await desk.register("kea.nz");
  const customerId = (await desk.domain("kea.nz")).customerId!;
  for (const amount of ["13.30", "13.30"]) await credit(portal, customerId, { domain: "kea.nz", amount });
  const query = adjustmentQuery.parse({ customerId, direction: "credit", domain: "kea.nz" });
  const { corrected } = await quoteAdjustment(portal, staff, query);
  await credit(portal, customerId, { domain: "kea.nz", amount: "13.40" });
  const last = await newest(portal);
  expect(last.gstCents).toBe(-202);
  expect(corrected).toMatchObject({ leftCents: 1_340, leftGstCents: 202 });
  await reverseAdjustment(portal, staff, { chargeId: last.id });
  expect((await newest(portal)).gstCents).toBe(202);
});
