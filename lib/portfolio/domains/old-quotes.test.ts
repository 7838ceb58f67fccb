import { randomUUID } from "node:crypto";
import { expect } from "vitest";
import { setCustomerRate } from "@/lib/accounts/billing/set-customer-rate";
import { mergeCustomers } from "@/lib/portfolio/customers/merge-customers";
import { listMergeEffects } from "@/lib/portfolio/customers/merge-effects";
import { cancel } from "@/testing/domain-edits";
import { staff, test } from "@/testing/fixtures";
import { cancelDomain } from "./cancel-domain";
import { chooseAtExpiry } from "./choose-at-expiry";
import { quoteCancellation } from "./quote-cancellation";
import { quoteRenewal } from "./quote-terms";
import { renewDomain } from "./renew-domain";
import { quoteRestoration, restoreDomain } from "./restore-domain";

const name = "kea.nz";

test("a quote for one customer renews, cancels and uncancels nothing of another's", async ({ portal, desk, clock }) => {
  await desk.register(name);
  clock.pass(10 * 86_400);
  const [second, third] = [await desk.customer({ name: "Moa Ltd" }), await desk.customer({ name: "Tui Ltd" })];
  const give = ({ id }: { id: string }) => portal.db.domain.update({ where: { name }, data: { customerId: id } });
  const asked = (quote: { customerId: string | null }) => ({
    key: randomUUID(),
    name,
    quotedCustomerId: quote.customerId,
  });

  const [renewal, cancellation] = [await quoteRenewal(portal, name), await quoteCancellation(portal, name)];
  await give(second);
  const term = { termMonths: 12, currentExpiry: renewal.currentExpiry.toISOString() };
  await expect(renewDomain(portal, staff, { ...asked(renewal), ...term })).rejects.toThrow("gone to Moa Ltd");
  await expect(cancelDomain(portal, staff, asked(cancellation))).rejects.toThrow("gone to Moa Ltd");

  await cancel(desk, name);
  const restoration = await quoteRestoration(portal, name);
  await give(third);
  await expect(restoreDomain(portal, staff, asked(restoration))).rejects.toThrow("gone to Tui Ltd");
  expect((await restoreDomain(portal, staff, asked(await quoteRestoration(portal, name)))).state).toBe("done");
  expect(await desk.charges()).toHaveLength(1);
});

test("an old form that changes only the term leaves a newer choice to cancel", async ({ portal, desk }) => {
  await desk.register(name);
  await chooseAtExpiry(portal, staff, { name, atExpiry: "cancel" });
  await chooseAtExpiry(portal, staff, { name, atExpiry: "renew", termMonths: 24, was: { choice: 12 }, anyway: true });
  expect(await desk.domain(name)).toMatchObject({ atExpiry: "cancel", renewalTermMonths: 24 });
});

test("a merge stops if it would do more than its preview said", async ({ portal, desk }) => {
  const [{ id: fromId }, { id: intoId }] = [await desk.customer(), await desk.customer({ name: "Moa Ltd" })];
  const preview = async () => ({ fromId, intoId, shownEffects: await listMergeEffects(portal, fromId, intoId, true) });
  const old = await preview();
  await setCustomerRate(portal, staff, { customerId: fromId, discount: 5_000, zeroRated: false });
  await expect(mergeCustomers(portal, staff, old)).rejects.toThrow("The discount of 50% is dropped");
  expect(await mergeCustomers(portal, staff, await preview())).toEqual({ id: intoId });
});
