import { readFileSync } from "node:fs";
import { connect } from "node:net";
import { text } from "node:stream/consumers";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import * as core from "@/lib/registry/protocols/core";
import { ask, coreClientOf, newContact, newDomain } from "@/testing/core";
import { startTestSandbox, type TestSandbox } from "@/testing/sandbox";

let sandbox: TestSandbox;
let us: core.CoreClient, rival: core.CoreClient, registry: core.CoreClient;
const patience = { timeout: 20_000 };

beforeAll(async () => {
  sandbox = await startTestSandbox();
  us = await coreClientOf(sandbox.connections, "registrar");
  rival = await coreClientOf(sandbox.connections, "rival");
  registry = await coreClientOf(sandbox.connections, "registry");
});

afterAll(async () => {
  for (const client of [us, rival, registry]) client.close();
  await sandbox.stop();
});

const read = async (client: core.CoreClient, type: core.RequestType, fields: core.Fields) =>
  Object.fromEntries((await ask(client, type, fields)).pairs);
const balance = async () => Number((await read(us, "inquire registrar", { handle: "CORE-1" }))["transaction-credit"]);

test("objects are shared, changed only by their manager, and kept while they are referred to", async () => {
  const [owner, theirs] = [await newContact(us, "Owner"), await newContact(rival)];
  const hosts = [];
  for (let n = 0; n < 13; n++) {
    hosts.push((await ask(rival, "create host", { "domain-name": "NS.shared.test", contact: theirs })).get("handle")!);
  }
  const [host, named] = [{ handle: hosts[0] }, { "domain-name": "shared.test" }];
  expect([owner, hosts[0]]).toEqual([expect.stringMatching(/^COCO-\d+$/), expect.stringMatching(/^COHO-\d+$/)]);
  await expect(newDomain(us, "shared.test", theirs, { "ns-host": hosts })).rejects.toThrow("only 12 of ns-host");
  await expect(newDomain(us, "shared.test", theirs, { "ns-host": "COHO-999" })).rejects.toThrow("noSuchHost");
  await newDomain(us, "Shared.TEST", theirs, { "owner-contact": owner, "ns-host": hosts.slice(0, 12) });
  expect((await ask(rival, "inquire domain", named)).all("ns-host")).toEqual(hosts.slice(0, 12));

  await ask(us, "modify contact", { handle: owner, lname: "Changed", fname: "" });
  expect(await read(rival, "inquire contact", { handle: owner })).toMatchObject({ lname: "Changed", country: "NZ" });
  await ask(us, "delete contact", { handle: owner });
  expect(await read(us, "inquire domain", named)).toMatchObject({ lname: "Owner", "owner-contact-origin": owner });
  await expect(ask(us, "modify domain", { ...named, "owner-contact": theirs })).rejects.toThrow(
    "approved-owner-change",
  );
  await ask(us, "modify domain", { ...named, "owner-contact": theirs, "approved-owner-change": "yes" });
  expect(await read(us, "inquire domain", named)).toMatchObject({ lname: "Example", "owner-contact-origin": theirs });

  await ask(rival, "modify host", { ...host, "ip-address": "192.0.2.1" });
  expect(await read(us, "inquire host", host)).toMatchObject({
    "domain-name": "ns.shared.test",
    "ip-address": "192.0.2.1",
  });
  await expect(ask(rival, "modify host", { ...host, "ip-address": "::1" })).rejects.toThrow("badValue");
  await expect(ask(us, "modify host", host)).rejects.toThrow("notManager");
  await expect(ask(us, "delete contact", { handle: theirs })).rejects.toThrow("notManager");
  await expect(ask(rival, "delete domain", named)).rejects.toThrow("notManager");
  await expect(ask(rival, "delete host", host)).rejects.toThrow("referenced");
  // A host inside a domain does not keep it.
  await ask(us, "delete domain", named);
  await expect(ask(rival, "delete contact", { handle: theirs })).rejects.toThrow("referenced");
  for (const handle of hosts) await ask(rival, "delete host", { handle });
  await ask(rival, "delete contact", { handle: theirs });
  await expect(ask(us, "inquire domain", named)).rejects.toThrow("noSuchDomain");
  await expect(ask(us, "inquire domain", { "domain-name": "kea.nz" })).rejects.toThrow("nameNotAllowed");
});

test("a domain has four states, and each purchase comes off the balance", async () => {
  const [named, contact, opening] = [{ "domain-name": "states.test" }, await newContact(us), await balance()];
  const state = async () => (await read(us, "inquire domain", named))["domain-state"];
  expect((await newDomain(us, "states.test", contact, { "domain-state": "reserved" })).get("costs")).toBe("12.00");
  expect(await state()).toBe("reserved");
  await ask(us, "modify domain", { ...named, "domain-state": "production" });
  await expect(ask(us, "modify domain", { ...named, "domain-state": "hold" })).rejects.toThrow("badValue");
  await ask(registry, "modify domain", { ...named, "domain-state": "hold" });
  expect(await state()).toBe("hold");
  await expect(ask(us, "delete domain", named)).rejects.toThrow("locked");
  await ask(registry, "modify domain", { ...named, "domain-state": "production" });
  await sandbox.advance(367);
  expect(await state()).toBe("expired");
  await expect(ask(us, "renew domain", { ...named, "expiration-date": "20010101" })).rejects.toThrow("another date");
  expect(await read(us, "renew domain", { ...named, period: "3" })).toMatchObject({ costs: "36.00" });
  expect([await state(), opening - (await balance())]).toEqual(["production", 48]);

  await expect(ask(us, "modify registrar", { handle: "CORE-1", "transaction-credit": "9" })).rejects.toThrow(
    "noPermission",
  );
  await ask(registry, "modify registrar", { handle: "CORE-1", "transaction-credit": "11.99" });
  await expect(newDomain(us, "too-dear.test", contact)).rejects.toThrow("noCredit");
  await expect(ask(us, "inquire domain", { "domain-name": "too-dear.test" })).rejects.toThrow("noSuchDomain");
  expect(await balance()).toBe(11.99);
  await ask(registry, "modify registrar", { handle: "CORE-1", "transaction-credit": "1000" });
  expect(await read(rival, "inquire registrar", { handle: "CORE-1" })).not.toHaveProperty("transaction-credit");
});

test("the super key appoints an admin, who appoints agents, each with their own permissions", async () => {
  const [admin, agent] = await Promise.all(["Admin", "Agent"].map((name) => core.generateDsaKey({ name })));
  const as = async (key: core.GeneratedKey) => {
    const client = await coreClientOf(sandbox.connections, "registrar", {
      signingKey: await core.readSigningKey(key.privateKey),
    });
    onTestFinished(() => client.close());
    return client;
  };
  const [asAdmin, asAgent, own] = [await as(admin!), await as(agent!), { handle: "CORE-1" }];
  expect(await asAdmin.request("inquire registrar", own)).toMatchObject({ ok: false, acknowledged: false });
  await ask(us, "modify registrar", {
    ...own,
    "reg-admin-auth-key": admin!.publicKey,
    "reg-admin-contact": await newContact(us),
  });
  const agents = {
    ...own,
    "reg-agent-auth-key": agent!.publicKey,
    "reg-agent-permissions": "inquire registrar, modify registrar",
  };
  await ask(asAdmin, "modify registrar", agents);
  expect(await read(asAgent, "inquire registrar", own)).toMatchObject({
    "reg-admin-auth-key-info": admin!.fingerprint,
    "reg-agent-auth-key-info": agent!.fingerprint,
  });
  await expect(newContact(asAgent)).rejects.toThrow("noPermission");
  await expect(ask(asAgent, "modify registrar", agents)).rejects.toThrow("noPermission");
  await expect(ask(asAdmin, "modify registrar", { ...own, "reg-admin-auth-key": "" })).rejects.toThrow("noPermission");
  await expect(ask(us, "modify registrar", { ...own, "reg-super-auth-key": agent!.publicKey })).rejects.toThrow(
    "noPermission",
  );
  await expect(ask(rival, "modify registrar", agents)).rejects.toThrow("notManager");
  await ask(asAdmin, "modify registrar", { ...own, "reg-agent-auth-key": "" });
  await expect(ask(asAgent, "inquire registrar", own)).rejects.toThrow("badSignature");

  await ask(registry, "modify registrar", { ...own, "reg-state": "suspended" });
  await expect(newContact(us)).rejects.toThrow("notActive");
  await ask(registry, "modify registrar", { ...own, "reg-state": "active" });
});

test("replies overtake one another, and status and query settle a write whose reply was lost", async () => {
  const write = (id: string, host = "ns.example.net") =>
    us.request("create host", { "transaction-id": id, "domain-name": host });
  await sandbox.control("PUT", "/faults", { delayReply: true });
  const order: string[] = [];
  const slow = write("slow").finally(() => order.push("slow"));
  const handles = Array.from({ length: 60 }, (_, n) => `CORE-${(n % 2) + 1}`);
  const replies = await Promise.all(handles.map((handle) => ask(us, "inquire registrar", { handle })));
  expect(replies.map((reply) => reply.get("handle"))).toEqual(handles);
  order.push("reads");
  await sandbox.control("PUT", "/faults", { loseReply: true, once: true });
  await slow;
  expect(order).toEqual(["reads", "slow"]);

  await expect(write("lost")).rejects.toMatchObject({ name: "NoAnswerError", reason: "cut" });
  const kept = await read(us, "status", { "request-transaction-id": "lost" });
  expect(kept).toMatchObject({ "request-state": "succeeded", handle: expect.stringMatching(/^COHO/) });
  const again = await write("lost");
  expect([again.acknowledged, again.payload.get("handle")]).toEqual([true, kept.handle]);
  expect((await write("lost", "other.example.net")).payload.get("error-code")).toBe(core.errorCodes.idReused);
  await write("bad", "not a host");
  const since = { "completed-since": kept["last-modified"] };
  expect((await ask(us, "query", { ...since, "request-state": "failed" })).all("list")).toContain("bad");
  expect((await ask(us, "query", { ...since, "request-state": "succeeded" })).all("list")).toContain("lost");
  expect((await ask(us, "query", { "submitted-before": kept["last-modified"] })).all("list")).not.toContain("lost");
  await expect(ask(rival, "status", { "request-transaction-id": "lost" })).rejects.toThrow("noSuchTransaction");

  await sandbox.control("PUT", "/faults", { delayReply: true, once: true });
  const hasty = await coreClientOf(sandbox.connections, "registrar", { timeoutMs: 200 });
  await expect(newContact(hasty)).rejects.toMatchObject({ reason: "timeout" });
  hasty.close();
  await sandbox.control("PUT", "/faults", {});
});

test("a bare socket gets an acknowledgement and then a reply, or a reply that says what is wrong", async () => {
  const key = await core.readSigningKey(readFileSync(sandbox.connections.core.accounts.registrar.sign));
  const exchange = async (version: string) => {
    const source = `payload-version: ${version}\ntransaction-id: 1\nregistrar-id: CORE-1\nrequest-type: query`;
    const socket = connect(sandbox.connections.core.port, "127.0.0.1").end(
      await core.signMessage(core.parsePayload(source), key),
    );
    const messages = [...new core.MessageSplitter().push(Buffer.from(await text(socket)))].map(core.readMessage);
    return messages.map(({ payload }) => payload.get("error-text") ?? payload.get("response-type"));
  };
  expect(await exchange("1.1")).toEqual(["ack", "reply"]);
  expect(await exchange("1.0")).toEqual(["payload-version must be 1.1."]);
});

test("requests go by email too, and each step of a transfer is mailed to both registrars", async () => {
  const heard: string[] = [];
  const inbox = await core.receiveMail({ host: "127.0.0.1", port: 0 }, async (mail) => {
    const message = core.readMessage(mail);
    await core.verifyMessage(message, us.options.registryKeys);
    const keys = ["registrar-id", "notification-type", "transfer-approved", "transfer-performed"];
    heard.push(keys.flatMap((key) => message.payload.all(key)).join(" "));
  });
  const spare = await core.receiveMail({ host: "127.0.0.1", port: 0 }, () => undefined);
  await spare.close();
  const { port, address } = sandbox.connections.core.mail;
  const listen = { host: "127.0.0.1", port: spare.port };
  const transport = core.mailTransport({
    smtpUrl: `smtp://127.0.0.1:${port}`,
    to: address,
    from: `us+${spare.port}@localhost`,
    listen,
  });
  const byMail = await coreClientOf(sandbox.connections, "registrar", { transport });
  onTestFinished(() => (byMail.close(), inbox.close()));
  const email = `all+${inbox.port}@localhost`;
  expect(await byMail.request("modify registrar", { handle: "CORE-1", email })).toMatchObject({
    ok: true,
    acknowledged: true,
  });
  await ask(rival, "modify registrar", { handle: "CORE-2", email });

  const [named, contact] = [{ "domain-name": "moving.test" }, await newContact(byMail, ".dot")];
  await newDomain(byMail, "moving.test", contact);
  await ask(rival, "transfer domain", named);
  await expect(ask(rival, "complete transfer", { ...named, "transfer-approved": "yes" })).rejects.toThrow("notManager");
  await expect(ask(us, "delete domain", named)).rejects.toThrow("a transfer is waiting");
  await ask(byMail, "complete transfer", { ...named, "transfer-approved": "no" });
  await ask(rival, "transfer domain", named);
  await ask(rival, "transfer domain", { ...named, action: "cancel" });
  await ask(rival, "transfer domain", named);
  await sandbox.advance(6);

  await expect.poll(() => heard.length, patience).toBe(12);
  for (const [id, first] of [
    ["CORE-1", "init-transfer"],
    ["CORE-2", "transfer-acknowledge"],
  ]) {
    const steps = [first, "transfer-finish no no", first, "transfer-finish no", first, "transfer-finish yes"];
    expect(heard.filter((line) => line.startsWith(id!))).toEqual(steps.map((step) => `${id} ${step}`));
  }
  expect(await read(us, "inquire domain", named)).toMatchObject({
    "managing-registrar-id": "CORE-2",
    "admin-contact": contact,
  });
  expect(await read(us, "inquire contact", { handle: contact })).toMatchObject({
    "managing-registrar-id": "CORE-1",
    lname: ".dot",
  });
});
