import { randomUUID } from "node:crypto";
import { expect } from "vitest";
import { rivalAnswers, rivalTakes } from "@/lib/runtime/sandbox/rival";
import { edit, hosts } from "@/testing/domain-edits";
import { test } from "@/testing/epp-desk";
import { type Desk, never, staff } from "@/testing/fixtures";
import { deliverMail } from "@/testing/mail";
import { inbox, poll } from "@/testing/registry-queue";
import { TransferVisitor, workRequests } from "@/testing/transfer-visitor";
import { answerTransfer } from "./answer-transfer";
import { checkWaitingTransfers } from "./check-waiting-transfers";
import { listTransfersIn, listTransfersOut } from "./list-transfers";

const answer = ({ portal }: Desk, name: string, answer: "approve" | "reject" | "withdraw") =>
  answerTransfer(portal, staff, { key: randomUUID(), name, answer });

test("our request is charged once, at the price quoted, and only if the domain arrives", async ({
  portal,
  desk,
  epp,
  sandbox,
}) => {
  const names = ["approved", "lost-reply", "rejected", "silent", "withdrawn"].map((label) => `${label}.example`);
  for (const name of names) {
    const code = await epp.atRival(name);
    if (name === "lost-reply.example") await sandbox.control("PUT", "/faults", { loseReply: true, once: true });
    const asked = await epp.transfer(name, code, { quotedCents: 4_600 });
    await desk.work();
    expect(await desk.operation(asked)).toMatchObject({ state: "done", waitsUntil: expect.any(String) });
    await expect(epp.transfer(name, code)).rejects.toThrow("has been asked for already");
  }
  await epp.catchUp();
  expect(await portal.db.domain.count()).toBe(0);
  await epp.expectMonths({});

  await portal.db.price.updateMany({ data: { cents: 99_900 } });
  await epp.rivalAnswers("approved.example", "approve");
  await rivalAnswers(portal, staff, { name: "lost-reply.example", answer: "approve" });
  await epp.rivalAnswers("rejected.example", "reject");
  expect(await answer(desk, "withdrawn.example", "withdraw")).toMatchObject({ state: "done" });
  // The message and the hourly look both find the same news.
  desk.clock.pass(3_600);
  await Promise.all([poll(portal), checkWaitingTransfers(portal, never)]);
  await epp.expectMonths({ "approved.example": 12, "lost-reply.example": 12 });

  await desk.advance(6);
  await epp.catchUp();
  await epp.expectMonths({ "approved.example": 12, "lost-reply.example": 12, "silent.example": 12 });
  const { id: customerId } = await desk.customer({ key: "default" });
  for (const name of ["approved.example", "silent.example"]) {
    const { expiresAt, handleIds, ...domain } = await desk.domain(name);
    expect(domain).toMatchObject({ status: "active", customerId, adoptedAt: null });
    expect(await desk.charges(name)).toMatchObject([
      { customerId, netCents: 4_000, gstCents: 600, periodEnd: expiresAt },
    ]);
    expect(await portal.db.handle.findMany({ where: { handleId: { in: handleIds } } })).toMatchObject([{ customerId }]);
  }
  const { rows } = await listTransfersIn(portal, "in", {});
  expect(rows.map(({ wait }) => wait).reverse()).toEqual(["approved", "approved", "rejected", "approved", "withdrawn"]);
  const toHandle = (await inbox(portal)).filter(({ needsPerson }) => needsPerson);
  expect(toHandle.map(({ title }) => title)).toEqual(["Our request for rejected.example was rejected"]);
});

test("another registrar's request freezes the domain until it is answered, by us or by time", async ({
  portal,
  desk,
  epp,
  sandbox,
}) => {
  const names = ["approved", "rejected", "silent", "withdrawn"].map((label) => `${label}.example`);
  for (const name of names) await desk.register(name);
  await desk.advance(4);
  for (const name of names.slice(1)) await sandbox.control("POST", "/rival/take", { name });
  // The cache does not know yet, so it is the look before sending that stops this.
  expect(await desk.renew("silent.example")).toMatchObject({ state: "refused" });
  expect(await rivalTakes(portal, staff, { name: "approved.example" })).toMatchObject({ waits: true });
  await epp.catchUp();
  const open = async () => (await inbox(portal)).filter((each) => each.kind === "transferAsked" && !each.handledAt);
  expect(await open()).toHaveLength(4);
  await expect(edit(desk, "rejected.example", { nameServers: hosts("ns1.example.net") })).rejects.toThrow(
    "Approve or reject",
  );

  await sandbox.control("PUT", "/faults", { loseReply: true, once: true });
  const approval = await answer(desk, "approved.example", "approve");
  await answer(desk, "rejected.example", "reject");
  await epp.rivalAnswers("withdrawn.example", "cancel");
  await epp.catchUp();
  expect(await desk.operation(approval)).toMatchObject({ state: "done" });
  await expect(answer(desk, "rejected.example", "approve")).rejects.toThrow("No such transfer");
  expect(await desk.renew("rejected.example")).toMatchObject({ state: "done" });

  await desk.advance(6);
  const domains = await Promise.all(names.map((name) => desk.domain(name)));
  expect(domains.map(({ status }) => status)).toEqual(["transferredOut", "active", "transferredOut", "active"]);
  expect(domains.filter(({ transferWaiting }) => transferWaiting)).toEqual([]);
  expect(await open()).toEqual([]);
  expect((await listTransfersOut(portal, {})).rows).toMatchObject([
    { name: "silent.example" },
    { name: "approved.example" },
  ]);
  await epp.expectMonths({
    "approved.example": 12,
    "rejected.example": 24,
    "silent.example": 12,
    "withdrawn.example": 12,
  });
});

test("a registrant's request: one moves now, one waits, and a wrong code shows only in the result", async ({
  portal,
  desk,
  epp,
  sandbox,
}) => {
  const pairs: [string, string][] = [];
  for (const name of ["kea.co.nz", "waits.example", "wrong.co.nz"]) pairs.push([name, await epp.atRival(name)]);
  pairs[2]![1] = "Wrong0Wrong0Wron";
  const visitor = new TransferVisitor(desk, sandbox, "192.0.2.1");
  const refused = await visitor.enter(
    ["kea.co.nz", "Short123"],
    ["premium-kea.example", await epp.atRival("premium-kea.example")],
  );
  expect(refused).toEqual({
    "udai.0": expect.stringContaining("has 16 characters"),
    "name.1": expect.stringContaining("a price of its own"),
  });

  await visitor.send(pairs, {
    ...{ name: "Mere Kōwhai", email: "mere@example.com", phone: "09 555 0100" },
    ...{ "address.line1": "7 Kōwhai Lane", "address.city": "Nelson", "address.postcode": "7010" },
    ...{ "privacy.kea.co.nz": "on", "renew.kea.co.nz": "24" },
  });
  await workRequests(desk);
  expect(await visitor.status()).toMatchObject([
    { state: "moved", notDone: [] },
    { state: "asked", until: expect.any(Date) },
    { state: "failed", reason: expect.stringContaining("more than 30 days old") },
  ]);
  const holder = { name: "Mere Kōwhai" };
  expect(await desk.domain("kea.co.nz")).toMatchObject({ privacy: true, contacts: { registrant: holder } });
  await epp.expectMonths({ "kea.co.nz": 24 });

  await epp.rivalAnswers("waits.example", "approve");
  await epp.catchUp();
  await workRequests(desk);
  expect((await visitor.status())![1]).toMatchObject({ state: "moved", notDone: [] });
  expect(await desk.domain("waits.example")).toMatchObject({ contacts: { registrant: holder } });
  await epp.expectMonths({ "kea.co.nz": 24, "waits.example": 12 });
  const subjects = (await deliverMail(portal, sandbox, "mere@example.com")).map(({ subject }) => subject);
  expect(subjects.filter((subject) => subject === "We have asked for waits.example")).toHaveLength(1);
  expect(subjects).toHaveLength(3);
});
