import { expect } from "vitest";
import { closePortal, openPortal } from "@/lib/runtime/open-portal";
import { openShop } from "@/testing/api";
import { customerDetails, test } from "@/testing/fixtures";
import { serveApi } from "./serve-api";
import { forgetOldWrites } from "./write-once";

const reused = { status: 422, body: { type: "urn:rehita:problem:key-reused" } };

test("a key makes one customer, however many processes it reaches at once", async ({ portal, desk, databaseUrl }) => {
  const [shop, otherShop] = [await openShop(portal), await openShop(portal)];
  const second = openPortal({ config: portal.config, databaseUrl, log: portal.log });
  const headers = { Authorization: `Bearer ${shop.token}`, "Idempotency-Key": "1" };
  const answers = await Promise.all(
    [portal, second, portal, second].map((process) => {
      const init = { method: "POST", headers, body: JSON.stringify(customerDetails) };
      return serveApi(process, new Request("http://portal.test/api/v1/customers", init));
    }),
  ).finally(() => closePortal(second));
  const bodies = await Promise.all(answers.map((answer) => answer.text()));
  expect(answers.map(({ status }) => status)).toEqual([201, 201, 201, 201]);
  expect(new Set(bodies).size).toBe(1);
  expect(answers.filter((answer) => answer.headers.has("idempotent-replayed"))).toHaveLength(3);
  const first = JSON.parse(bodies[0]!);

  // A late repeat must neither undo nor show what has happened since.
  await shop.send("PATCH", `/customers/${first.id}`, { name: "Second" }, "2");
  await shop.send("PATCH", `/customers/${first.id}`, { name: "Third" }, "3");
  expect((await shop.send("PATCH", `/customers/${first.id}`, { name: "Second" }, "2")).body.name).toBe("Second");
  expect((await shop.get(`/customers/${first.id}`)).body.name).toBe("Third");
  const reordered = Object.fromEntries(Object.entries(customerDetails).reverse());
  expect((await shop.post("/customers", reordered, "1")).body).toEqual(first);

  expect(await shop.post("/customers", { ...customerDetails, phone: "09 555 0199" }, "1")).toMatchObject(reused);
  expect(await shop.post("/handles", { contact: customerDetails }, "1")).toMatchObject(reused);
  const theirs = await otherShop.post("/customers", customerDetails, "1");
  const byForm = await desk.customer({ key: "1" });
  const keyless = [
    await shop.post("/customers", customerDetails, null),
    await shop.post("/customers", customerDetails, null),
  ];
  expect(new Set([first.id, theirs.body.id, byForm.id, ...keyless.map(({ body }) => body.id)]).size).toBe(5);
  expect(await shop.send("PATCH", `/customers/${byForm.id}`, { name: "Second" }, "2")).toMatchObject(reused);
});

test("a key buys once: through a lost reply, a death before the answer, and its own expiry", async ({
  portal,
  desk,
  sandbox,
  us,
  clock,
}) => {
  const shop = await openShop(portal);
  const order = { name: "kea.nz", customerId: (await desk.customer()).id, termMonths: 12 };
  expect((await shop.post("/domains", { ...order, termMonths: 999 }, "buy")).body.errors).toMatchObject([
    { field: "termMonths" },
  ]);
  const bought = await Promise.all([1, 2, 3].map(() => shop.post("/domains", order, "buy")));
  for (const { status, body } of bought) expect({ status, body }).toEqual({ status: 200, body: bought[0]!.body });
  expect(await shop.post("/domains", { ...order, name: "tui.nz" }, "buy")).toMatchObject(reused);

  const renew = (termMonths = 12) =>
    shop.post("/domains/kea.nz/renewals", { termMonths, currentExpiry: bought[0]!.body.expiresAt }, "renew");
  await sandbox.control("PUT", "/faults", { loseReply: true, once: true });
  const lost = await renew();
  expect(lost).toMatchObject({ status: 202, body: { state: "unknown" } });
  await desk.work();
  const settled = { status: 200, body: { id: lost.body.id, state: "done" } };
  expect(await renew()).toMatchObject(settled);

  await portal.db.apiWrite.updateMany({ data: { operationId: null } });
  expect(await renew()).toMatchObject(settled);
  expect(await renew(24)).toMatchObject(reused);

  await forgetOldWrites(portal);
  expect(await portal.db.apiWrite.count()).toBe(2);
  clock.pass(31 * 86_400);
  await forgetOldWrites(portal);
  expect(await portal.db.apiWrite.count()).toBe(0);
  expect(await renew(24)).toMatchObject(reused);
  expect(await renew()).toMatchObject(settled);
  expect(await desk.charges("kea.nz")).toHaveLength(2);
  expect(await us.charges()).toHaveLength(2);
});
