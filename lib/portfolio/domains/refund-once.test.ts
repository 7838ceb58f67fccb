import { expect } from "vitest";
import { totalOf } from "@/lib/accounts/billing/charges";
import { reverseAdjustment } from "@/lib/accounts/billing/reverse-adjustment";
import { openShop } from "@/testing/api";
import { adjust } from "@/testing/books";
import { staff } from "@/testing/fixtures";
import { srsTest, test } from "@/testing/reconciliation";
import { quoteCancellation } from "./quote-cancellation";

test.for([
  { dollars: 10, refundCents: 3_450 },
  { dollars: 40, refundCents: 0 },
])(
  "after a credit of $dollars dollars by hand, cancelling refunds the rest, and says so",
  async ({ dollars, refundCents }, { desk, portal, accounts }) => {
    const { id: customerId } = await desk.customer();
    await desk.register("kea.nz", { customerId });
    await adjust(portal, customerId, -dollars, "Goodwill", "kea.nz");
    const credit = await portal.db.charge.findFirstOrThrow({ where: { reason: "Goodwill" } });

    const quote = await quoteCancellation(portal, "kea.nz");
    const result = await accounts.cancel("kea.nz");
    expect([totalOf(await desk.charges()), quote.refundCents]).toEqual([0, refundCents]);
    expect(result.fault).toBeNull();
    // Taking the credit back now would bill them for a name that was refunded.
    await reverseAdjustment(portal, staff, { chargeId: credit.id });
    expect(totalOf(await desk.charges())).toBe(0);

    await accounts.update();
    expect((await accounts.read("2027-03")).bridge.exceptions).toBe(0);
  },
);

test("a credit that was reversed takes nothing off, and the result states the refund", async ({ desk, portal }) => {
  const { id: customerId } = await desk.customer();
  await desk.register("kea.nz", { customerId });
  await adjust(portal, customerId, -10, "Goodwill", "kea.nz");
  const credit = await portal.db.charge.findFirstOrThrow({ where: { reason: "Goodwill" } });
  await reverseAdjustment(portal, staff, { chargeId: credit.id });

  const { body } = await (await openShop(portal)).post("/domains/kea.nz/cancellations", {});
  expect(body).toMatchObject({ state: "done", refundCents: 4_600 });
  expect(totalOf(await desk.charges())).toBe(0);
});

srsTest("crediting an exception gives back only what was not credited by hand", async ({ desk, portal, accounts }) => {
  const { id: customerId } = await desk.customer();
  await desk.register("kea.nz", { customerId });
  await adjust(portal, customerId, -10, "Goodwill", "kea.nz");
  await accounts.spoil("misbill", "kea.nz", { remove: true });
  await accounts.fetch();

  await accounts.settle("2027-03", ["absent"], "credit");
  expect(totalOf(await desk.charges())).toBe(0);
  expect((await accounts.read("2027-03")).bridge.exceptions).toBe(0);
});
