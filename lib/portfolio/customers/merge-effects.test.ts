import { expect } from "vitest";
import { setCustomerRate } from "@/lib/accounts/billing/set-customer-rate";
import { staff, test } from "@/testing/fixtures";
import { listMergeEffects } from "./merge-effects";

test("a merge's preview says what happens to the rate, the mail and who can sign in", async ({ portal, desk }) => {
  const [from, into] = [await desk.customer({ email: "old@example.com" }), await desk.customer({ name: "Kea Ltd" })];
  const twin = await desk.customer({ email: "TANE@example.com" });
  await portal.db.customer.update({ where: { id: from.id }, data: { selfService: false } });
  await setCustomerRate(portal, staff, { customerId: from.id, discount: 2_000, zeroRated: true, evidence: "In Perth" });

  expect(await listMergeEffects(portal, from.id, into.id, true)).toEqual([
    "The discount of 20% is dropped. What moves will be charged at the list price.",
    "The zero-rating is dropped. What moves will be charged GST.",
    "Mail will go to tane@example.com, and no longer to old@example.com.",
    expect.stringMatching(/^Self-service is turned on for what moves: whoever reads tane@example.com/),
  ]);
  expect((await listMergeEffects(portal, from.id, into.id, false)).at(-1)).toContain("withdrawn from Kea Ltd");
  expect((await listMergeEffects(portal, into.id, from.id, true)).join(" ")).toMatch(
    /20% off.*no longer be charged GST.*Self-service is turned off/,
  );
  expect(await listMergeEffects(portal, twin.id, into.id, true)).toEqual([]);
});
