import { expect } from "vitest";
import { dumpDatabase } from "@/testing/dump";
import { srsTest, test, type TransferVisitor, workRequests } from "@/testing/transfer-visitor";
import { findDraft } from "./draft";
import { orderMark } from "./prove-email";
import { confirmedOrder } from "./read-order";
import { typedAgain } from "./try-again";

const alice = { name: "Alice Aroha", email: "alice@example.com" };
const bob = { name: "Bob Brown", email: "bob@example.com" };

/** The draft that the visitor's page now shows. */
const shown = async ({ desk, token }: TransferVisitor) => (await findDraft(desk.portal, token))!;

srsTest("each of two tabs goes on with its own domain", async ({ desk, us, visit, atRival }) => {
  const [hers, his] = await atRival(["alice.nz", { registrant: alice }], ["bob.nz", { registrant: bob }]);
  const browser = visit();
  await browser.enter(hers!);
  const first = await shown(browser);
  await browser.enter(his!);
  const second = await shown(browser);

  for (const { id, typed } of [first, second]) {
    await browser.post({ stage: "details", draft: id, ...typed.details });
    await browser.accept();
    await browser.confirm();
    await workRequests(desk);
  }
  expect((await us.details("alice.nz")).contacts.registrant).toMatchObject(alice);
  expect((await us.details("bob.nz")).contacts.registrant).toMatchObject(bob);

  const stranger = visit();
  await stranger.enter(["other.nz", ""]);
  await stranger.post({ stage: "details", draft: first.id });
  expect(stranger.path).toBe("/transfer?lapsed");
});

srsTest("a domain that is removed takes its holder with it", async ({ portal, visit, atRival }) => {
  const [hers, his] = await atRival(["alice.nz", { registrant: alice }], ["bob.nz", { registrant: bob }]);
  const visitor = visit();
  await visitor.enter(hers!, his!);
  await visitor.details({ back: "", "renew.bob.nz": "12" });
  await visitor.enter(his!);
  const { details } = (await visitor.typed())!;
  expect(details).toMatchObject({ ...bob, "renew.bob.nz": "12" });
  expect(JSON.stringify(details)).not.toMatch(/alice|keepHolder/i);

  await visitor.send([his!]);
  expect(await portal.db.transferDraft.count({ where: { sealedTyped: { not: null } } })).toBe(0);
});

test("the terms are not accepted for an order that another tab has changed", async ({ portal, visit, atRival }) => {
  const visitor = visit();
  await visitor.enter(...(await atRival("kea.nz")));
  await visitor.details();
  const draft = await shown(visitor);
  await visitor.details({ "renew.kea.nz": "", name: bob.name });
  const order = orderMark(portal, draft, confirmedOrder(draft.typed));
  expect(await visitor.post({ stage: "terms", accept: "on", version: "1", order })).toEqual({
    "": expect.stringMatching(/changed in another tab/),
  });
  expect(await portal.db.outboxCall.count()).toBe(0);
});

test("trying again after a wrong code needs only the code", async ({ desk, portal, visit, atRival }) => {
  const [[name, udai]] = (await atRival("kea.nz")) as [[string, string]];
  const wrong = udai.slice(0, -1) + (udai.endsWith("7") ? "8" : "7");
  const visitor = visit();
  const typed = { ...alice, "address.line1": "2 New Street", "privacy.kea.nz": "on" };
  await visitor.send([[name, wrong]], typed);
  await workRequests(desk);
  expect(await visitor.status()).toMatchObject([{ state: "failed" }]);
  expect((await typedAgain(portal, await shown(visitor)))?.pairs).toEqual([{ name, udai: "" }]);
  expect(await dumpDatabase(portal.pool)).not.toContain(wrong);

  await visitor.enter([name, udai]);
  expect(await visitor.typed()).toMatchObject({ details: typed, terms: { version: 1 } });
  await visitor.send([[name, udai]]);
  await workRequests(desk);
  expect(await visitor.status()).toMatchObject([{ state: "moved" }]);
});

test("several names in one box get a row each", async ({ visit, atRival }) => {
  const [kea, pukeko] = (await atRival("kea.co.nz", "pukeko.nz")) as [[string, string], [string, string]];
  const visitor = visit();
  expect(Object.keys(await visitor.enter(["kea.co.nz, pukeko.nz", kea[1]]))).toEqual(["udai.1"]);
  expect((await visitor.typed())?.pairs).toEqual([
    { name: "kea.co.nz", udai: kea[1] },
    { name: "pukeko.nz", udai: "" },
  ]);
  expect(await visitor.enter(["kea.co.nz and pukeko.nz", `${kea[1]}, ${pukeko[1]}`])).toEqual({});

  const tooMany = Array.from({ length: 11 }, (_, at) => `kea${at}.nz`).join(" ");
  expect(await visitor.enter([tooMany, kea[1]])).toEqual({ "name.0": expect.stringMatching(/more than one name/) });
  expect(await visitor.enter(["pu keko.nz", kea[1]])).toEqual({ "name.0": expect.stringMatching(/pukeko\.nz/) });
});
