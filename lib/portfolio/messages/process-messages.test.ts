import { expect } from "vitest";
import { setPrice } from "@/lib/accounts/billing/set-price";
import { addMonths } from "@/lib/platform/calendar";
import { tendExpiries } from "@/lib/portfolio/expiry/tend-expiries";
import type { Portal } from "@/lib/registry/operations/portal";
import { toTimestamp } from "@/lib/registry/protocols/srs";
import { setCalendar } from "@/lib/runtime/sandbox/calendar";
import { never, onEachProtocol, srsTest, staff } from "@/testing/fixtures";
import { bothLedgers, inbox, poll, queueResponse, sync, tamper } from "@/testing/registry-queue";
import { START, TestRegistrar } from "@/testing/sandbox-registrar";
import { getMessage, revealMessageCode } from "./get-message";
import { countMessages, listMessages } from "./list-messages";
import { markAllHandled, markHandled, markRead } from "./mark-messages";
import { scrubMessages } from "./scrub-messages";

const kinds = async (portal: Portal) => (await inbox(portal)).map(({ kind }) => kind);
const words = async (portal: Portal) => JSON.stringify((await inbox(portal)).map(({ items }) => items));
const entries = (portal: Portal, event: string) => portal.db.auditEntry.findMany({ where: { event } });
const header = (FeSeq: string) => ({ FeId: "1", FeSeq, OrigRegistrarId: "1", FeTimeStamp: toTimestamp(START) });

onEachProtocol((test, protocol) => {
  test("an auto-renewal is charged once, at that day's price, and no renewal is sent", async ({
    portal,
    desk,
    sandbox,
    us,
  }) => {
    await desk.register("ruru.nz");
    await desk.work();
    const { expiresAt, customerId } = await desk.domain("ruru.nz");
    const day = (days: number) => new Date(START.getTime() + days * 86_400_000);
    await setPrice(portal, staff, { zone: "nz", termMonths: 12, cents: 5_000, from: day(100) });
    await setPrice(portal, staff, { zone: "nz", termMonths: 12, cents: 9_000, from: day(369) });
    await setCalendar(portal, 370);
    // The SRS tells of it, here twice. Over EPP nothing does, so we look.
    const learn = () => (protocol === "srs" ? poll(portal) : tendExpiries(portal, never));
    await learn();
    await tamper(sandbox, "UPDATE messages SET acknowledged = false WHERE action_id LIKE 'RenewDomains%'");
    await desk.work();
    await learn();

    expect(await desk.domain("ruru.nz")).toMatchObject({ status: "active", expiresAt: addMonths(expiresAt, 12) });
    expect(await desk.charges()).toMatchObject([
      { kind: "registration" },
      { kind: "autoRenewal", customerId, termMonths: 12, periodStart: expiresAt, netCents: 5_000, gstCents: 750 },
    ]);
    expect(await entries(portal, "registry.autoRenewed")).toMatchObject([
      {
        actorName: "Registry",
        changes: expect.arrayContaining([{ field: "Expiry", before: "10 March 2028", after: "10 March 2029" }]),
      },
    ]);
    expect(await inbox(portal)).toMatchObject(protocol === "srs" ? [{ kind: "autoRenewed", needsPerson: false }] : []);
    expect(await portal.db.operation.count({ where: { kind: "domain.renew" } })).toBe(0);
    expect((await us.details("ruru.nz")).renewalTermMonths).toBe(protocol === "srs" ? 12 : undefined);
    expect(await us.emptyQueue()).toEqual([]);
  });
});

srsTest(
  "late messages charge what the registry billed, whatever has happened since",
  async ({ portal, desk, sandbox, us }) => {
    for (const name of ["seen.nz", "left.nz", "undone.nz"]) await desk.register(name, { termMonths: 3 });
    await desk.work();
    await setCalendar(portal, 94);
    await us.cancel("undone.nz");
    // The others renew for three months, and then twice for the one month that the registry falls back to.
    await setCalendar(portal, 220);
    await sandbox.control("POST", "/rival/take", { name: "left.nz" });
    await sync(portal);
    await poll(portal);

    const { ours, registry } = await bothLedgers(portal, sandbox);
    expect(ours).toEqual(registry);
    for (const name of ["seen.nz", "left.nz"]) {
      expect((await desk.charges(name)).map(({ termMonths }) => termMonths)).toEqual([3, 3, 1, 1]);
    }
    expect(await desk.charges("undone.nz")).toHaveLength(1);
    expect(await desk.domain("left.nz")).toMatchObject({ status: "transferredOut" });
    expect(await desk.domain("undone.nz")).toMatchObject({ status: "released" });
  },
);

srsTest("time that the registry takes back is credited once", async ({ portal, desk, sandbox, us }) => {
  await desk.register("kea.nz", { termMonths: 1 });
  await desk.work();
  await setCalendar(portal, 33);
  await poll(portal);
  await new TestRegistrar(sandbox.clients.registry).update("kea.nz", { Cancel: true });
  await desk.register("brief.nz");
  await us.cancel("brief.nz");
  await poll(portal);
  await poll(portal);

  expect((await desk.charges("kea.nz")).map(({ termMonths }) => termMonths)).toEqual([1, 1, -1]);
  expect((await desk.charges("brief.nz")).map(({ termMonths }) => termMonths)).toEqual([12, -12]);
  expect(await kinds(portal)).toEqual(["autoRenewed", "cancelled", "otherTool"]);
  const { ours, registry } = await bothLedgers(portal, sandbox);
  expect(ours).toEqual(registry);
});

srsTest("nothing is charged for renewals from before a portfolio was brought in", async ({ portal, desk, us }) => {
  await us.register("old.nz", { termMonths: 1 });
  await setCalendar(portal, 70);
  await poll(portal);
  expect(await kinds(portal)).toEqual(["otherTool", "autoRenewed", "autoRenewed"]);
  expect(await desk.charges()).toEqual([]);

  await setCalendar(portal, 100);
  await poll(portal);
  expect(await desk.charges()).toMatchObject([{ kind: "autoRenewal", termMonths: 1, customerId: null }]);
});

srsTest(
  "our own writes stay out of the inbox, even while unknown, and another tool's do not",
  async ({ portal, desk, sandbox, us, logged }) => {
    await desk.register("kea.nz");
    await desk.work();
    await sandbox.control("PUT", "/faults", { loseReply: true, once: true });
    const renewal = await desk.renew("kea.nz");
    expect(renewal.state).toBe("unknown");
    await poll(portal);
    expect(await inbox(portal)).toEqual([]);
    expect(await desk.charges()).toHaveLength(1);
    await desk.work();
    expect(await desk.operation(renewal)).toMatchObject({ state: "done" });
    expect(await desk.charges()).toHaveLength(2);

    await us.srs.update("kea.nz", { NameServers: { Server: [{ FQDN: "ns1.example.net" }] } });
    await us.srs.respond("DomainUpdate", { DomainNameFilter: ["kea.nz"], Term: 500 });
    await poll(portal);
    expect(await inbox(portal)).toMatchObject([
      { kind: "otherTool", needsPerson: true, title: "kea.nz was changed outside Rehita" },
    ]);
    expect((await desk.domain("kea.nz")).nameServers).toEqual([{ host: "ns1.example.net", addresses: [] }]);

    logged.length = 0;
    await poll(portal);
    expect(logged.filter((line) => line.includes("SRS request answered"))).toHaveLength(1);
  },
);

srsTest(
  "odd messages go to staff and block nothing, and a transfer delivered twice is applied once",
  async ({ portal, desk, sandbox, us }) => {
    for (const name of ["pukeko.nz", "weka.nz", "tui.nz"]) await desk.register(name);
    await desk.work();
    await setCalendar(portal, 10);
    const host = { name: "HostNotice", attributes: { Host: "ns1.kea.nz" }, children: [] };
    await queueResponse(sandbox, {
      ...header("a"),
      Action: "UnknownTransaction",
      TransId: "host",
      $unknown: { children: [{ at: 1, node: host }] },
    });
    await queueResponse(sandbox, {
      ...header("b"),
      Action: "UnknownTransaction",
      $unknown: { children: [{ at: 1, node: "Closed on Sunday" }] },
    });
    await sandbox.control("POST", "/rival/take", { name: "pukeko.nz" });
    for (const name of ["weka.nz", "tui.nz"]) await sandbox.control("POST", "/rival/take", { name });
    await tamper(
      sandbox,
      "DELETE FROM messages WHERE id IN (SELECT id FROM messages WHERE recipient_id = 90 ORDER BY id DESC LIMIT 2)",
    );
    const DomainTransfer = { RegistrarName: "Rival", ...toTimestamp(START), TransferredDomain: ["weka.nz", "tui.nz"] };
    await queueResponse(sandbox, { ...header("c"), Action: "DomainTransfer", DomainTransfer });

    await poll(portal);
    await tamper(sandbox, "UPDATE messages SET acknowledged = false WHERE origin_id = 91 AND recipient_id = 90");
    await desk.work();
    await poll(portal);

    const messages = await inbox(portal);
    expect(messages).toMatchObject([
      { kind: "unknown", needsPerson: true, acknowledgedAt: expect.any(Date) },
      { kind: "unknown", needsPerson: true, acknowledgedAt: null },
      { kind: "transferredAway", needsPerson: true, acknowledgedAt: expect.any(Date) },
      { title: "2 domains were transferred away", acknowledgedAt: null },
    ]);
    expect((await getMessage(portal, messages[0]!.id))!.text).toContain('<HostNotice Host="ns1.kea.nz"/>');
    expect((await getMessage(portal, messages[1]!.id))!.text).toContain("Closed on Sunday");
    expect(await portal.db.domain.count({ where: { status: "transferredOut" } })).toBe(3);
    expect(await entries(portal, "registry.transferredAway")).toHaveLength(3);
    expect((await us.srs.send("GetMessages", { QueueMode: true })).Message).toHaveLength(2);

    await setCalendar(portal, 400);
    await poll(portal);
    expect(await desk.charges("pukeko.nz")).toMatchObject([{ kind: "registration" }]);
  },
);

onEachProtocol((test, protocol) => {
  test("a message is acknowledged only once it is stored, and one that fails is tried again alone", async ({
    portal,
    desk,
    sandbox,
    us,
    clock,
  }) => {
    for (const name of ["kea.nz", "tui.nz"]) {
      await desk.register(name);
      await sandbox.control("POST", "/registry/lock", { name, locked: true });
    }
    const waiting = async () =>
      protocol === "srs"
        ? (await us.srs.news()).length
        : ((await sandbox.epp.registrar.send({ type: "poll:request" })).response.queue?.count ?? 0);
    const sql = (text: string) => portal.pool.query(text);
    await sql(`ALTER TABLE "Message" ADD CONSTRAINT full_disk CHECK (false)`);
    await expect(poll(portal)).rejects.toThrow("full_disk");
    expect(await waiting()).toBe(2);

    await sql(`ALTER TABLE "Message" DROP CONSTRAINT full_disk`);
    await sql(`ALTER TABLE "AuditEntry" ADD CONSTRAINT bad CHECK (subject <> 'domain:kea.nz') NOT VALID`);
    await sandbox.control("PUT", "/faults", { readOnly: true });
    portal.log.level = "fatal";
    for (let tries = 0; tries < 3; tries += 1) {
      await poll(portal);
      clock.pass(61);
    }
    expect(await inbox(portal)).toMatchObject([
      { kind: "pending", needsPerson: true, acknowledgedAt: null },
      // EPP shows the next message only when this one has been acknowledged.
      ...(protocol === "srs" ? [{ kind: "locked", acknowledgedAt: null }] : []),
    ]);
    expect((await desk.domain("kea.nz")).lockedAt).toBeNull();

    await sql(`ALTER TABLE "AuditEntry" DROP CONSTRAINT bad`);
    await sandbox.control("PUT", "/faults", {});
    await poll(portal);
    expect(await kinds(portal)).toEqual(["locked", "locked"]);
    expect(await waiting()).toBe(0);
  });
});

srsTest(
  "locks, a new UDAI and a change are told apart, and the UDAI is erased after 30 days",
  async ({ portal, desk, sandbox, rival, logged }) => {
    const name = "xn--whnau-gwa.nz";
    await desk.register("whānau.nz");
    await desk.work();
    for (const locked of [true, false]) await sandbox.control("POST", "/registry/lock", { name, locked });
    await sandbox.control("POST", "/registry/new-udai", { name });
    await new TestRegistrar(sandbox.clients.registry).update(name, { Delegate: false, AuditText: "Court order" });
    await poll(portal);
    expect(await kinds(portal)).toEqual(["locked", "unlocked", "newCode", "changed"]);
    expect(await words(portal)).toContain("Court order");
    expect(await desk.domain(name)).toMatchObject({ lockedAt: null, delegated: false });
    expect((await listMessages(portal, { view: "all", q: "whanau" })).total).toBe(4);

    const [first, , coded, last] = await inbox(portal);
    const { id } = coded!;
    const { code } = await revealMessageCode(portal, staff, { id, name });
    expect(await rival.couldTake(name, code)).toBe(true);
    expect(JSON.stringify([await getMessage(portal, id), await inbox(portal), logged])).not.toContain(code);

    await markRead(portal, staff, { id, read: true });
    expect(await countMessages(portal)).toEqual({ unread: 2, unhandled: 3 });
    await markAllHandled(portal, staff, { upTo: id });
    await markHandled(portal, staff, { id: first!.id, handled: false });
    expect((await listMessages(portal, { view: "attention" })).rows).toMatchObject([
      { id: last!.id },
      { id: first!.id },
    ]);

    const stored = async () =>
      (await portal.db.message.findMany()).map(({ sealedText }) => portal.secrets.open(sealedText)).join();
    await setCalendar(portal, 29);
    await scrubMessages(portal, never);
    expect(await stored()).toContain(code);
    await setCalendar(portal, 31);
    await scrubMessages(portal, never);
    expect(await stored()).not.toMatch(/UDAI="\w/);
    await expect(revealMessageCode(portal, staff, { id, name })).rejects.toThrow("no longer kept");
  },
);
