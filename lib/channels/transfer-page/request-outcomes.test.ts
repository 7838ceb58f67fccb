import { expect } from "vitest";
import { totalOf } from "@/lib/accounts/billing/charges";
import { setCustomerRate } from "@/lib/accounts/billing/set-customer-rate";
import { customersAt } from "@/lib/channels/registrants/sessions";
import { staff } from "@/testing/fixtures";
import { deliverMail } from "@/testing/mail";
import { test, workRequests } from "@/testing/transfer-visitor";
import { approveRequest, declineRequest } from "./decide-request";
import { listLatestFailures, listRequests } from "./list-requests";

const email = "tane@example.com";

test("an approved request that cannot be sent stays in sight", async ({ desk, portal, visit, atRival }) => {
  await portal.db.publicSite.updateMany({ data: { transfersNeedApproval: true } });
  await visit().send(await atRival("kea.nz"));
  await portal.db.transferItem.updateMany({ data: { sealedCode: null } });
  await approveRequest(portal, staff, { requestId: (await portal.db.transferRequest.findFirstOrThrow()).id });
  await workRequests(desk);

  expect(await portal.db.operation.count()).toBe(0);
  expect((await listRequests(portal, "unsent", {})).rows).toMatchObject([
    { decidedByName: staff.name, items: [{ name: "kea.nz", failure: expect.stringContaining("too old") }] },
  ]);
  expect(await listLatestFailures(portal)).toMatchObject([{ name: "kea.nz" }]);
  expect(await customersAt(portal.db, email)).toEqual([]);
  desk.clock.pass(86_400);
  expect(await listLatestFailures(portal)).toEqual([]);
});

test("a declined stranger cannot sign in until they ask again, and a customer still can", async ({
  desk,
  portal,
  visit,
  atRival,
}) => {
  await portal.db.publicSite.updateMany({ data: { transfersNeedApproval: true } });
  const [kea, tui, weka] = await atRival("kea.nz", "tui.nz", "weka.nz");
  async function declineOldest(): Promise<void> {
    const [request] = (await listRequests(portal, "waiting", {})).rows;
    await declineRequest(portal, staff, { requestId: request!.id, reason: "Please ring us." });
  }
  await visit().send([kea!]);
  await visit().send([tui!]);
  const stranger = await customersAt(portal.db, email);
  expect(stranger).toHaveLength(1);
  await declineOldest();
  expect(await customersAt(portal.db, email)).toEqual(stranger);
  await declineOldest();
  expect(await customersAt(portal.db, email)).toEqual([]);

  const known = await desk.customer({ email: "known@example.com" });
  await visit().send([weka!], { email: known.email });
  await declineOldest();
  expect(await customersAt(portal.db, known.email)).toHaveLength(1);

  desk.clock.pass(3_600);
  await visit().send([kea!]);
  expect(await customersAt(portal.db, email)).toEqual(stranger);
});

test("a discounted customer reads their own price before they confirm, and pays that", async ({
  desk,
  portal,
  sandbox,
  visit,
  atRival,
}) => {
  await portal.db.publicSite.updateMany({ data: { transfersNeedApproval: true } });
  const { id: customerId } = await desk.customer();
  await setCustomerRate(portal, staff, { customerId, discount: 2_000, zeroRated: false });
  const visitor = visit();
  await visitor.reachCode(await atRival("kea.nz"), { "renew.kea.nz": "12" });
  expect(JSON.stringify(await visitor.typed())).not.toContain(":3680");
  expect((await deliverMail(portal, sandbox, email))[0]!.text).toMatch(/Your price is \$36\.80.* \$46\.00/);

  await visitor.confirm();
  const [request] = (await listRequests(portal, "waiting", {})).rows;
  expect(request!.items).toMatchObject([{ renewalCents: 3_680 }]);
  await approveRequest(portal, staff, { requestId: request!.id });
  await workRequests(desk);
  expect(totalOf(await desk.charges())).toBe(3_680);
});

test("a discount that ends while the code is in the mail brings no dearer renewal", async ({
  desk,
  portal,
  visit,
  atRival,
}) => {
  const { id: customerId } = await desk.customer();
  await setCustomerRate(portal, staff, { customerId, discount: 2_000, zeroRated: false });
  const visitor = visit();
  await visitor.reachCode(await atRival("kea.nz"), { "renew.kea.nz": "12" });
  desk.clock.pass(60);
  await setCustomerRate(portal, staff, { customerId, discount: 0, zeroRated: false });

  await visitor.confirm();
  await workRequests(desk);
  expect(totalOf(await desk.charges())).toBe(0);
  expect(await portal.db.transferItem.findMany()).toMatchObject([
    { renewalCents: 3_680, failure: null, notDone: [expect.stringMatching(/not renewed it.*price has risen/)] },
  ]);
});
