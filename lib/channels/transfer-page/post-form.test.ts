import { expect, onTestFinished, vi } from "vitest";
import { setPrice } from "@/lib/accounts/billing/set-price";
import { publishTerms } from "@/lib/office/public-site/terms";
import { processMessages } from "@/lib/portfolio/messages/process-messages";
import { listTransfersIn, listTransfersOut } from "@/lib/portfolio/transfers/list-transfers";
import { SrsClient } from "@/lib/registry/protocols/srs";
import { runIfDue } from "@/lib/registry/routines/routine";
import { listAttention } from "@/lib/runtime/home/list-attention";
import { routines } from "@/lib/runtime/routines/routines";
import { dumpDatabase } from "@/testing/dump";
import { never, staff } from "@/testing/fixtures";
import { deliverMail, linkIn } from "@/testing/mail";
import { nameServers } from "@/testing/registry-counter";
import { holder } from "@/testing/sandbox-account";
import { onEachProtocol, srsTest, test, workRequests } from "@/testing/transfer-visitor";
import { approveRequest, declineRequest } from "./decide-request";
import { listRequests } from "./list-requests";
import { readRequestStatus } from "./request-status";

const name = "hoiho.co.nz";
const { email } = holder;
const dsRecords = [{ keyTag: 2371, algorithm: 13, digestType: 2, digest: "0A".repeat(32) }];
const wrongCodes = { epp: "abcdefghABCDEFG1", srs: "abcdefgh" };

onEachProtocol((test, protocol) => {
  test("moves several domains, each as its holder chose", async ({ desk, portal, sandbox, us, visit, atRival }) => {
    const other = { name: "Kea Tours Ltd", email: "office@kea.example" };
    const [first, second] = await atRival(
      [name, { nameServers, dsRecords, registrantRef: "theirs" }],
      ["kea.nz", { registrant: other }],
    );
    const sent = vi.spyOn(SrsClient.prototype, "send");
    onTestFinished(() => sent.mockRestore());
    const visitor = visit("2001:db8::7");
    await visitor.reachCode([[" HOIHO.co.nz ", ` ${first![1].replace(/^.../, "$& ")}\u200b`], second!, ["", ""]], {
      "address.line1": "2 New Street",
      [`privacy.${name}`]: "on",
      [`renew.${name}`]: "12",
    });
    if (protocol === "srs")
      expect(sent).toHaveBeenCalledWith({ Action: "Whois", DomainName: name, SourceIP: "2001:db8::7" });
    expect([await portal.db.customer.count(), await portal.db.operation.count()]).toEqual([0, 0]);
    await visitor.confirm();
    await workRequests(desk);

    expect(await visitor.status()).toMatchObject([
      { state: "moved", notDone: [], done: [expect.any(String), expect.stringMatching(/10 March 2029, at \$46.00/)] },
      { state: "moved", notDone: [], done: protocol === "srs" ? [] : [expect.stringMatching(/as you gave them/)] },
    ]);
    const customer = await portal.db.customer.findFirstOrThrow();
    expect(customer).toMatchObject({ email, selfService: true });
    const { registrantRef, ...held } = await us.details(name);
    expect(registrantRef).toBe(protocol === "srs" ? customer.reference : undefined);
    expect(held).toMatchObject({
      contacts: {
        registrant: { name: holder.name, address: { line1: "2 New Street" } },
        admin: { isDefault: true },
        technical: { isDefault: true },
      },
      nameServers,
      dsRecords,
    });
    expect([await us.isPrivate(name), await us.isPrivate("kea.nz")]).toEqual([true, false]);
    // Over EPP nothing shows that it has another holder, so it gets the one who was typed.
    expect((await us.details("kea.nz")).contacts.registrant).toMatchObject(
      protocol === "srs" ? other : { name: holder.name, email },
    );
    expect(await desk.charges()).toMatchObject([{ customerId: customer.id, netCents: 4_000, gstCents: 600 }]);
    expect(await portal.db.transferRequest.findFirst()).toMatchObject({
      termsVersion: "1",
      termsAcceptedAt: expect.any(Date),
    });
    const mails = await deliverMail(portal, sandbox, email);
    expect(mails.map(({ subject }) => subject)).toEqual([
      "hoiho.co.nz and kea.nz are now with Pūkeko Domains",
      "Your code from Pūkeko Domains",
    ]);
    expect(linkIn(mails[0]!)).toBe(`http://127.0.0.1:3000${visitor.path}`);
    const token = visitor.path.split("/").at(-1)!;
    expect(await readRequestStatus(portal, token.slice(0, 32) + "0".repeat(32))).toBeUndefined();
  });

  test("says plainly what is wrong, and keeps what was typed", async ({ desk, sandbox, rival, visit, atRival }) => {
    const [good, locked] = await atRival(name, "locked.nz", "wrong.nz");
    await sandbox.control("POST", "/registry/lock", { name: "locked.nz", locked: true });
    await desk.register("ours.nz");
    const young = await rival.register("young.nz");
    const wrongCode = wrongCodes[protocol];
    const visitor = visit();
    const pairs: [string, string][] = [
      good!,
      ["wrong.nz", wrongCode],
      ["free.nz", wrongCode],
      ["ours.nz", wrongCode],
      locked!,
      ["young.nz", young],
      ["example.com", "ab&c<123"],
      good!,
    ];
    expect(await visitor.enter(...pairs)).toEqual({
      // Over EPP, only the transfer itself can test a code.
      ...(protocol === "srs" && { "udai.1": expect.stringMatching(/wrong, or more than 30 days old/) }),
      "name.2": expect.stringMatching(/not registered/),
      "name.3": expect.stringMatching(/already with us/),
      "name.4": expect.stringMatching(/locked by the registry/),
      // And the wait after a registration is only inferred there, so it is a warning on the next page.
      ...(protocol === "srs" && { "name.5": expect.stringMatching(/first 5 days. It can move from 21 March 2027/) }),
      "name.6": expect.stringMatching(/\.nz/),
      "udai.6": expect.stringMatching(/only letters and digits/),
      "name.7": expect.stringMatching(/twice/),
    });
    expect(await visitor.typed()).toMatchObject({ pairs: pairs.map(([name, udai]) => ({ name, udai })), details: {} });
    await visitor.details();
    expect(visitor.path).toBe("/transfer");

    await sandbox.control("PUT", "/faults", { down: true });
    expect(await visit().enter(good!)).toEqual({ "": expect.stringMatching(/cannot reach the registry/) });
    await sandbox.control("PUT", "/faults", {});
    await visitor.enter(good!);
    expect(await visitor.details({ phone: "12", [`renew.${name}`]: "7" })).toEqual({
      phone: expect.stringMatching(/not a number/),
      [`renew.${name}`]: expect.stringMatching(/Choose one/),
    });
    await visitor.enter(good!);
    expect((await visitor.typed())?.details.phone).toBe("12");

    desk.clock.pass(25 * 86_400);
    expect(await visit().enter(good!)).toEqual(
      protocol === "srs" ? { "udai.0": expect.stringMatching(/fresh one/) } : {},
    );
    await visitor.details();
    expect(visitor.path).toBe("/transfer?lapsed");
  });
});

test("needs the present terms and the right code for this very order", async ({ desk, portal, visit, atRival }) => {
  const pairs = await atRival(name);
  const visitor = visit();
  await visitor.enter(...pairs);
  await visitor.details();
  await visitor.confirm("123456");
  expect(visitor.path).toBe("/transfer/terms");
  expect(await visitor.post({ stage: "terms", version: "1" })).toEqual({ accept: expect.stringMatching(/Tick/) });
  await publishTerms(portal, staff, { text: "New terms" });
  expect((await visitor.post({ stage: "terms", version: "1", accept: "on" })).accept).toMatch(/just changed/);
  await Promise.all([visitor.accept(), visitor.accept()]);
  expect(await portal.db.outboxCall.count()).toBe(1);

  const first = await visitor.mailedCode();
  expect(await dumpDatabase(portal.pool)).not.toMatch(new RegExp(`"${first}"|code is`));
  await visitor.details({ email: "somebody.else@example.com" });
  await visitor.confirm(first);
  expect(visitor.path).toBe("/transfer/terms");

  await visitor.accept();
  const code = await visitor.mailedCode();
  const wrong = code === "000000" ? "111111" : "000000";
  for (let tries = 0; tries < 5; tries++) expect((await visitor.confirm(wrong)).code).toMatch(/not the code/);
  expect((await visitor.confirm(code)).code).toMatch(/too often/);
  await visitor.post({ stage: "code", again: "" });
  const late = await visitor.mailedCode();
  desk.clock.pass(15 * 60);
  expect((await visitor.confirm(late)).code).toMatch(/expired/);
  expect(await portal.db.transferRequest.count()).toBe(0);

  await visitor.post({ stage: "code", again: "" });
  const last = await visitor.mailedCode();
  await Promise.all([visitor.confirm(last.replace(/^.../, "$& ")), visitor.confirm(last)]);
  await workRequests(desk);
  expect(await portal.db.transferRequest.findMany({ include: { job: true } })).toMatchObject([
    { job: { state: "done" }, termsVersion: "2" },
  ]);
});

test("joins only a customer who may use self-service, and tells nobody which", async ({
  desk,
  portal,
  visit,
  atRival,
}) => {
  const pairs = await atRival("a.nz", "b.nz", "c.nz");
  const known = await desk.customer({ email: "A_b@Example.com" });
  const imported = await desk.customer({ email: "reseller@example.com" });
  await portal.db.customer.update({ where: { id: imported.id }, data: { selfService: false } });

  const owners = [];
  for (const [at, email] of ["a_B@example.com", "reseller@example.com", "axb@example.com"].entries()) {
    const visitor = visit();
    await visitor.reachCode([pairs[at]!], { email });
    expect(JSON.stringify(await visitor.typed())).not.toMatch(new RegExp(`${known.id}|${known.reference}`));
    await visitor.confirm();
    await workRequests(desk);
    owners.push((await desk.domain(pairs[at]![0])).customerId);
  }
  expect(owners[0]).toBe(known.id);
  expect(new Set([...owners, imported.id]).size).toBe(4);
});

onEachProtocol((test) => {
  test("after a lost reply, the same proven address is told that it worked", async ({
    desk,
    portal,
    sandbox,
    us,
    visit,
    atRival,
  }) => {
    const pairs = await atRival(name);
    const visitor = visit();
    await visitor.reachCode(pairs, { [`renew.${name}`]: "12" });
    const code = await visitor.mailedCode();
    await sandbox.control("PUT", "/faults", { loseReply: true, once: true });
    await visitor.confirm(code);
    const { path } = visitor;
    expect(await visitor.status()).toMatchObject([{ state: "moving" }]);
    await visitor.confirm(code);
    expect(visitor.path).toBe(path);

    const whileInDoubt = visit("192.0.2.2");
    await whileInDoubt.send(pairs, { email });
    expect(whileInDoubt.path).toBe(path);
    await workRequests(desk);
    const afterwards = visit("192.0.2.3");
    await afterwards.send(pairs, { email: email.toUpperCase() });
    expect(await afterwards.status()).toMatchObject([{ state: "moved", notDone: [] }]);

    const stranger = visit("192.0.2.4");
    expect(await stranger.send(pairs, { email: "stranger@example.com" })).toEqual({
      "": expect.stringMatching(/already with us, under another email address/),
    });
    expect(JSON.stringify(await stranger.typed())).not.toContain(holder.name);
    expect([await portal.db.transferRequest.count(), await portal.db.customer.count()]).toEqual([1, 1]);
    expect(await desk.charges()).toHaveLength(1);
    expect(await us.charges()).toHaveLength(1);
  });
});

srsTest(
  "a cancelled domain is restored, then changed and renewed, or left as it is",
  async ({ desk, rival, us, visit, atRival }) => {
    const pairs = await atRival(name, "left.nz");
    for (const [each] of pairs) await rival.cancel(each);
    const visitor = visit();
    await visitor.enter(...pairs);
    const leave = { "restore.left.nz": "" };
    expect(await visitor.details({ ...leave, "renew.left.nz": "12" })).toEqual({
      "renew.left.nz": expect.stringMatching(/only if it is restored/),
    });
    await visitor.send(pairs, { ...leave, "renew.left.nz": "", [`renew.${name}`]: "12", [`privacy.${name}`]: "on" });
    await workRequests(desk);

    expect(await visitor.status()).toMatchObject([
      { state: "moved", notDone: [], done: { length: 3 } },
      { state: "moved", notDone: [expect.stringMatching(/still cancelled/)] },
    ]);
    expect(await us.details(name)).toMatchObject({ status: "active", contacts: { registrant: { privacy: true } } });
    expect((await us.details("left.nz")).status).toBe("cancelled");
  },
);

srsTest(
  "restoring an expired domain shows what it costs, and is not chosen for them",
  async ({ desk, rival, visit, atRival }) => {
    await atRival([name, { termMonths: 1 }]);
    await rival.cancel(name);
    desk.clock.pass(30 * 86_400);
    const visitor = visit();
    await visitor.enter([name, await rival.newCode(name)]);
    expect(await visitor.typed()).toMatchObject({
      offers: [{ restoration: { cents: 4_600 }, renewals: [] }],
      details: { [`restore.${name}`]: "" },
    });
  },
);

test("a restored portal takes a request no further until its hold ends", async ({
  desk,
  portal,
  sandbox,
  visit,
  atRival,
}) => {
  await portal.db.publicSite.updateMany({ data: { transfersNeedApproval: true } });
  const visitor = visit();
  await visitor.send(await atRival(name), { [`renew.${name}`]: "12" });
  const [request] = (await listRequests(portal, "waiting", {})).rows;
  await sandbox.control("PUT", "/faults", { down: true });
  await approveRequest(portal, staff, { requestId: request!.id });
  await sandbox.control("PUT", "/faults", { down: false });
  desk.clock.pass(600);
  await portal.db.restore.create({ data: { takenAt: new Date(), restoredAt: new Date(), lastOperation: 0 } });
  await workRequests(desk);
  expect([await portal.db.domain.count(), await desk.charges()]).toEqual([1, []]);

  await portal.db.restore.updateMany({ data: { resumedAt: new Date() } });
  await workRequests(desk);
  expect(await desk.charges()).toMatchObject([{ kind: "renewal" }]);
});

test("staff approve or decline, and nobody pays more than they were shown", async ({
  desk,
  portal,
  sandbox,
  rival,
  visit,
  atRival,
}) => {
  await portal.db.publicSite.updateMany({ data: { transfersNeedApproval: true } });
  const [dearer, spoilt, refused] = await atRival(name, "spoilt.nz", "refused.nz");
  const [one, two] = [visit(), visit()];
  await one.send([dearer!, spoilt!], { [`renew.${name}`]: "12" });
  desk.clock.pass(1);
  await two.send([refused!], { email: "two@example.com" });
  await workRequests(desk);
  expect(await portal.db.operation.count()).toBe(0);
  expect(await two.status()).toMatchObject([{ state: "waiting" }]);
  expect((await listAttention(portal)).map(({ title }) => title)).toContain("2 transfers are waiting for approval");
  const [first, second] = (await listRequests(portal, "waiting", {})).rows.map(({ id }) => ({ requestId: id }));

  await declineRequest(portal, staff, { ...second!, reason: "Please ring us first." });
  await expect(approveRequest(portal, staff, second!)).rejects.toThrow("Test Staff has declined this already.");
  expect(await two.status()).toMatchObject([{ state: "declined", reason: "Please ring us first." }]);
  expect((await deliverMail(portal, sandbox, "two@example.com"))[0]!.text).toContain("Please ring us first.");
  expect(await dumpDatabase(portal.pool, portal.secrets)).not.toContain(refused![1]);

  await setPrice(portal, staff, { zone: "nz", termMonths: 12, cents: 4_500 });
  await rival.newCode("spoilt.nz");
  await Promise.all([approveRequest(portal, staff, first!), approveRequest(portal, staff, first!)]);
  await workRequests(desk);
  expect(await one.status()).toMatchObject([
    { state: "moved", notDone: [expect.stringMatching(/not renewed it.*price has risen/)] },
    { state: "failed", reason: expect.stringMatching(/does not accept this authorisation code/) },
  ]);
  expect(await desk.charges()).toEqual([]);
  expect((await deliverMail(portal, sandbox, email))[0]!.subject).toMatch(/^1 of your 2 domains has moved/);
  expect((await listTransfersIn(portal, "in", {})).rows).toMatchObject([{ domainName: name, notDone: { length: 1 } }]);
  expect((await listTransfersIn(portal, "failed", {})).rows).toMatchObject([{ domainName: "spoilt.nz" }]);

  await sandbox.control("POST", "/rival/take", { name });
  await processMessages(portal, never);
  expect((await listTransfersOut(portal, {})).rows).toMatchObject([{ name, customer: { name: holder.name } }]);
});

test("the worker finishes a request that its web process left, and a refused renewal is no failed transfer", async ({
  desk,
  portal,
  sandbox,
  us,
  visit,
  atRival,
}) => {
  const visitor = visit();
  await visitor.reachCode(await atRival(name), { [`renew.${name}`]: "12" });
  const code = await visitor.mailedCode();
  await sandbox.control("PUT", "/faults", { down: true });
  await visitor.confirm(code);
  await workRequests(desk);
  expect(await visitor.status()).toMatchObject([{ state: "moving" }]);

  await sandbox.control("PUT", "/faults", {});
  await desk.work();
  for (const routine of routines.filter(({ name }) => /read back|transfer requests/.test(name))) {
    await runIfDue(portal, routine, never, "wait");
  }
  expect(await visitor.status()).toMatchObject([{ state: "finishing" }]);
  await us.renew(name);
  await workRequests(desk);
  expect(await visitor.status()).toMatchObject([{ state: "moved", notDone: [expect.stringMatching(/not renewed/)] }]);
  expect((await deliverMail(portal, sandbox, email))[0]!.subject).toBe(`${name} is now with Pūkeko Domains`);
});

test("where a code cannot be checked ahead, the transfer is the check", async ({ desk, visit, atRival }) => {
  await atRival([name, { privacy: true }]);
  const visitor = visit();
  await visitor.enter([name, wrongCodes.epp]);
  expect(JSON.stringify(await visitor.typed())).not.toContain(email);
  const details = { name: "Mere", email: "mere@example.com", phone: "09 555 0100" };
  await visitor.send([[name, wrongCodes.epp]], { ...details, "address.line1": "1 Road", "address.city": "Kaikohe" });
  await workRequests(desk);
  expect(await visitor.status()).toMatchObject([{ state: "failed", reason: expect.stringMatching(/wrong, or more/) }]);
});

onEachProtocol((test, protocol) => {
  test("a private holder stays private unless they untick it", async ({ desk, us, visit, atRival }) => {
    const pairs = await atRival([name, { privacy: true }], ["open.nz", { privacy: true }]);
    const visitor = visit();
    await visitor.enter(...pairs);
    // Over EPP nothing shows that it is private, so an empty box changes nothing.
    expect((await visitor.typed())?.details).toMatchObject(
      protocol === "srs" ? { phone: "", "address.line1": "", [`privacy.${name}`]: "on" } : { [`privacy.${name}`]: "" },
    );
    const details = { phone: "09 555 0100", "address.line1": "1 Road", "address.city": "Kaikohe" };
    await visitor.send(pairs, { ...details, "privacy.open.nz": "" });
    await workRequests(desk);
    expect(await us.isPrivate(name)).toBe(true);
    expect(await us.isPrivate("open.nz")).toBe(protocol === "epp");
    expect((await us.details("open.nz")).contacts.registrant?.address?.line1).toBe("1 Road");
  });

  test("privacy that is turned on while a request waits stays on", async ({
    desk,
    portal,
    us,
    rival,
    visit,
    atRival,
  }) => {
    await portal.db.publicSite.updateMany({ data: { transfersNeedApproval: true } });
    await visit().send(await atRival(name));
    await rival.update(
      name,
      protocol === "epp" ? { privacy: true } : { contacts: { registrant: { inline: { ...holder, privacy: true } } } },
    );
    await approveRequest(portal, staff, { requestId: (await portal.db.transferRequest.findFirstOrThrow()).id });
    await workRequests(desk);
    expect(await us.isPrivate(name)).toBe(true);
  });
});

test("a closed site takes no form", async ({ portal, visit }) => {
  await portal.db.publicSite.deleteMany();
  await visit().enter([name, wrongCodes.epp]);
  expect(await portal.db.transferDraft.count()).toBe(0);
});

onEachProtocol((test) => {
  test("a UDAI is never in the clear, and 31 days on is gone from what is sealed too", async ({
    desk,
    portal,
    logged,
    visit,
    atRival,
  }) => {
    const pairs = await atRival("moved.nz", "abandoned.nz", "waiting.nz");
    const found = (text: string): string[] => pairs.filter(([, udai]) => text.includes(udai)).map(([name]) => name);
    const runAll = async (): Promise<void> => {
      for (const routine of routines.filter(({ name }) => /messages|scrub|transfer/.test(name))) {
        await runIfDue(portal, routine, never, "wait");
      }
    };
    await visit().send([pairs[0]!]);
    await workRequests(desk);
    await visit().enter(pairs[1]!);
    await portal.db.publicSite.updateMany({ data: { transfersNeedApproval: true } });
    const waiting = visit();
    await waiting.send([pairs[2]!]);
    await runAll();

    expect(found(logged.join("") + (await dumpDatabase(portal.pool)))).toEqual([]);
    expect(found(await dumpDatabase(portal.pool, portal.secrets))).toEqual(["moved.nz", "abandoned.nz", "waiting.nz"]);
    desk.clock.pass(23 * 3_600);
    await runAll();
    expect(found(await dumpDatabase(portal.pool, portal.secrets))).toEqual(["moved.nz", "waiting.nz"]);
    desk.clock.pass(30 * 86_400 + 3_600);
    await runAll();
    expect(found(logged.join("") + (await dumpDatabase(portal.pool, portal.secrets)))).toEqual([]);
    expect(await portal.db.transferItem.count({ where: { codeFingerprint: { not: null } } })).toBe(0);
    expect(await waiting.status()).toMatchObject([{ state: "declined", reason: expect.stringMatching(/14 days/) }]);
  });
});
