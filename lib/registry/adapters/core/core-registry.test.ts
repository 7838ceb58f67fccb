import { randomUUID } from "node:crypto";
import { expect } from "vitest";
import { testConnection } from "@/lib/portfolio/connections/check-connection";
import { listConnections } from "@/lib/portfolio/connections/list-connections";
import { restoreDomain } from "@/lib/portfolio/domains/restore-domain";
import { updateDomain, updateInput } from "@/lib/portfolio/domains/update-domain";
import { tendExpiries } from "@/lib/portfolio/expiry/tend-expiries";
import { processMessages } from "@/lib/portfolio/messages/process-messages";
import { answerTransfer } from "@/lib/portfolio/transfers/answer-transfer";
import { transferDomain } from "@/lib/portfolio/transfers/transfer-domain";
import * as core from "@/lib/registry/protocols/core";
import { createRegistries } from "@/lib/registry/registries";
import { setCalendar } from "@/lib/runtime/sandbox/calendar";
import { ask } from "@/testing/core";
import { coreTest as test } from "@/testing/core-fixtures";
import { type Desk, never, staff } from "@/testing/fixtures";
import { Accounts } from "@/testing/reconciliation";
import { coreSettings } from "./settings";

const patience = { timeout: 20_000, interval: 200 };
const address = { line1: "1 Example Road", city: "Nelson", postcode: "7010", country: "New Zealand" };
const plainCustomer = async (desk: Desk, name = '"Kea" Ltd') => (await desk.customer({ name, address })).id;

test("the registry numbers our handles, copies the owner, and takes only 7-bit text", async ({
  portal,
  desk,
  sandbox,
  clients,
}) => {
  await expect(desk.register("macron.test")).rejects.toThrow("takes only 7-bit text, so it cannot hold the “ā”");
  const customerId = await plainCustomer(desk);
  const glue = (...addresses: string[]) => [{ host: "ns1.kea.test", addresses }];
  await expect(
    desk.register("kea.test", { customerId, nameServers: glue("192.0.2.1", "2001:db8::1") }),
  ).rejects.toThrow("no IPv6");
  expect(await portal.db.operation.count()).toBe(0);

  // Both wait for one handle, whose id is in a reply that is lost.
  await sandbox.control("PUT", "/faults", { loseReply: true, once: true });
  const nameServers = [{ host: "ns.example.net", addresses: [] }];
  for (const name of ["kea.test", "tui.test"]) await desk.register(name, { customerId, nameServers });
  await desk.work();
  await desk.register("weka.test", { customerId, nameServers });
  expect(await portal.db.handle.findMany()).toMatchObject([
    { handleId: "COCO-1", customerId, contact: { name: '"Kea" Ltd' } },
  ]);
  expect(
    JSON.stringify(await portal.db.operation.findMany({ select: { write: true, subject: true, summary: true } })),
  ).not.toMatch(/RH\w{10}/);
  const atRegistry = async (name: string) =>
    Object.fromEntries((await ask(clients.rival, "inquire domain", { "domain-name": name })).pairs);
  for (const name of ["kea.test", "tui.test", "weka.test"]) {
    expect(await atRegistry(name)).toMatchObject({
      organization: '"Kea" Ltd',
      "zone-contact": "COCO-1",
      "ns-host": "COHO-2",
    });
  }
  expect((await desk.domain("kea.test")).contacts).not.toHaveProperty("registrant.handleId");

  const contact = { name: "New Holder", email: "new@example.com", phone: "09 555 0101", address };
  const edit = {
    key: randomUUID(),
    name: "kea.test",
    contacts: { registrant: { use: "details", contact } },
    nameServers: glue("192.0.2.1"),
  };
  expect(await updateDomain(portal, staff, updateInput.parse(edit))).toMatchObject({ state: "done" });
  expect(await atRegistry("kea.test")).toMatchObject({
    organization: "New Holder",
    "admin-contact": "COCO-3",
    "zone-contact": "COCO-3",
  });
  expect((await desk.domain("kea.test")).nameServers).toEqual(glue("192.0.2.1"));
});

test("costs reach the ledger and the balance, through a lost reply, another tool and an expiry", async ({
  portal,
  desk,
  sandbox,
  clients,
}) => {
  const { id: connectionId } = await portal.db.connection.findFirstOrThrow();
  const accounts = new Accounts(desk, sandbox, connectionId);
  const customerId = await plainCustomer(desk);
  for (const name of ["kea.test", "tui.test"]) await desk.register(name, { customerId });
  await sandbox.control("PUT", "/faults", { loseReply: true, once: true });
  await desk.renew("kea.test", { termMonths: 24 });
  await desk.work();
  await ask(clients.registrar, "renew domain", { "domain-name": "kea.test" });
  const month = (await portal.clock.now()).toISOString().slice(0, 7);

  expect([await accounts.fetch(), await accounts.fetch()]).toMatchObject([{ added: 4 }, { added: 0, withdrawn: 0 }]);
  // Four years sold at $40 and bought at $12, and one that no customer was charged for.
  expect(await accounts.steps(month)).toEqual({ margin: 11_200, notCharged: -1_200 });
  await testConnection(portal, staff, { connectionId });
  expect((await listConnections(portal))[0]!.balance?.cents).toBe(500_000_000 - 6_000);

  // Nobody renews it in time, so it expires, and uncancelling it is a renewal.
  await setCalendar(portal, 370);
  await tendExpiries(portal, never);
  expect(await desk.domain("tui.test")).toMatchObject({ status: "cancelled" });
  expect(await restoreDomain(portal, staff, { key: randomUUID(), name: "tui.test" })).toMatchObject({ state: "done" });
  expect(await desk.domain("tui.test")).toMatchObject({ status: "active" });
  expect((await desk.charges("tui.test")).map(({ kind }) => kind)).toEqual(["registration", "renewal"]);
  expect(await accounts.fetch()).toMatchObject({ added: 1, withdrawn: 0 });
});

test("transfers follow the registry's mail, and no one else's", async ({ portal, desk, sandbox, clients }) => {
  const connection = await portal.db.connection.findFirstOrThrow();
  const listen = coreSettings.parse(connection.settings).listen!;
  const squatter = await core.receiveMail(listen, () => Promise.reject(new Error("Not mine")));
  const drain = async (registries = portal.registries) => {
    for await (const page of (await registries.get(connection.id)).readQueue()) expect(page).toEqual([]);
  };
  await expect(drain()).rejects.toThrow(`cannot be taken on port ${listen.port}`);
  await squatter.close();
  await drain();
  // A second process finds the first listening, and is content.
  const second = createRegistries(portal);
  await drain(second).finally(() => second.close());

  const posting = { smtpUrl: `smtp://127.0.0.1:${listen.port}`, from: "srs@core.example", to: "portal@localhost" };
  const told = core.Payload.of({
    "registrar-id": "CORE-1",
    "transaction-id": "1",
    "notification-type": "transfer-finish",
  });
  await expect(
    core.mailMessage(posting, await core.signMessage(told, clients.rival.options.signingKey)),
  ).rejects.toThrow(/554.*do not hold/);

  const customerId = await plainCustomer(desk);
  const titles = async () => {
    await processMessages(portal, never);
    return (await portal.db.message.findMany()).map(({ title }) => title);
  };
  await desk.register("ours.test", { customerId });
  await ask(clients.rival, "transfer domain", { "domain-name": "ours.test" });
  await expect.poll(titles, patience).toContain("Another registrar has asked for ours.test");
  expect(await answerTransfer(portal, staff, { key: randomUUID(), name: "ours.test", answer: "reject" })).toMatchObject(
    { state: "done" },
  );
  expect(await desk.domain("ours.test")).toMatchObject({ status: "active", transferWaiting: false });

  const registrant = { name: "Mere Example", email: "mere@example.com" };
  await sandbox.control("POST", "/rival/domains", { name: "theirs.test", termMonths: 12, registrant });
  const request = () => transferDomain(portal, staff, { key: randomUUID(), name: "theirs.test", udai: "", customerId });
  await request();
  expect(
    await answerTransfer(portal, staff, { key: randomUUID(), name: "theirs.test", answer: "withdraw" }),
  ).toMatchObject({ state: "done" });
  await request();
  await ask(clients.rival, "complete transfer", { "domain-name": "theirs.test", "transfer-approved": "yes" });
  await expect.poll(titles, patience).toContain("theirs.test has moved to us");
  const arrived = await desk.domain("theirs.test");
  // Its contacts are still the rival's, so they are not ours to edit.
  expect(arrived).toMatchObject({ customerId, handleIds: [], contacts: { admin: { name: "Mere Example" } } });

  await ask(clients.rival, "transfer domain", { "domain-name": "ours.test" });
  await sandbox.advance(6);
  await expect
    .poll(async () => (await titles(), (await desk.domain("ours.test")).status), patience)
    .toBe("transferredOut");
  expect(await portal.db.waitingTransfer.count({ where: { state: "waiting" } })).toBe(0);
});
