import { describe, expect } from "vitest";
import { issueTransferCode } from "@/lib/portfolio/domains/issue-transfer-code";
import { planRenewal } from "@/lib/portfolio/domains/renew-domain";
import { dumpDatabase } from "@/testing/dump";
import { type Desk, onEachProtocol, staff, test } from "@/testing/fixtures";
import { claimBatch } from "./claim";
import { scrubOldCodes } from "./evidence";
import { getOperationDetail } from "./get-operation";
import { retryOperation, settleReview, withdrawOperation } from "./intervene";
import { queue } from "./queue";
import { drain, runBatch } from "./run-batch";
import { takeIssuedCode } from "./take-issued-code";

const name = "kea.co.nz";

describe("a write is charged once", () => {
  test("when the same form is sent twice at once", async ({ desk, us }) => {
    await desk.register(name);
    const form = { key: "form", currentExpiry: (await desk.domain(name)).expiresAt.toISOString() };
    const [first, second] = await Promise.all([desk.renew(name, form), desk.renew(name, form)]);
    const third = await desk.renew(name, form);

    expect([second.id, third.id]).toEqual([first.id, first.id]);
    expect(third.state).toBe("done");
    expect((await us.charges()).map(({ type }) => type)).toEqual(["Create", "Renew"]);
    expect(await desk.charges()).toHaveLength(2);
  });

  test("and its key cannot be used for another request", async ({ desk }) => {
    await desk.register(name, { key: "form" });
    await expect(desk.register("weka.nz", { key: "form" })).rejects.toThrow(/already sent with other details/);
  });

  onEachProtocol((test) => {
    test.for(["loseReply", "badSignature", "loseRequest"])("after %s", async (fault, { desk, sandbox, us }) => {
      await desk.register(name);
      await sandbox.control("PUT", "/faults", { [fault]: true, once: true });
      const renewal = await desk.renew(name);
      expect(renewal).toMatchObject({ state: "unknown", canWithdraw: false });
      expect(await desk.charges()).toHaveLength(1);

      await desk.work();

      expect(await desk.operation(renewal)).toMatchObject({ state: "done", actionId: renewal.actionId, fault: null });
      expect((await us.charges()).map(({ type }) => type)).toEqual(["Create", "Renew"]);
      expect((await desk.charges()).map(({ kind }) => kind)).toEqual(["registration", "renewal"]);
      expect((await desk.domain(name)).expiresAt).toEqual(new Date("2029-03-10T12:00:00+13:00"));
    });
  });

  test("when staff try again after a lost reply", async ({ desk, sandbox, us }) => {
    await desk.register(name);
    await sandbox.control("PUT", "/faults", { loseReply: true, once: true });
    await desk.renew(name);
    const again = await desk.renew(name);
    expect(again.state).toBe("queued");

    await desk.work();

    expect((await desk.operation(again)).fault?.message).toMatch(/^Test Staff renewed it on 10 March 2027/);
    expect(await us.charges()).toHaveLength(2);
    expect(await desk.charges()).toHaveLength(2);
  });

  test("when its sender stalls, is taken for dead, and then wakes", async ({ desk, portal, sandbox, us }) => {
    await desk.register(name);
    await sandbox.control("PUT", "/faults", { delayReply: true, delaySeconds: 600, once: true });
    const stalled = desk.renew(name);
    await expect.poll(async () => (await sandbox.control("GET", "/state")).heldReplies).toBe(1);
    expect(await portal.db.operation.count({ where: { state: "sent" } })).toBe(1);

    await expect.poll(() => desk.work().then(() => desk.charges())).toHaveLength(2);
    await sandbox.control("PUT", "/faults", {});

    expect((await stalled).state).toBe("done");
    expect(await desk.charges()).toHaveLength(2);
    expect(await us.charges()).toHaveLength(2);
    expect(await portal.db.auditEntry.count({ where: { event: "domain.renew" } })).toBe(1);
  });

  onEachProtocol((test, protocol) => {
    test("when the first copy lands after the registry said that it had none", async ({
      desk,
      portal,
      sandbox,
      clock,
      us,
    }) => {
      await desk.register(name);
      await sandbox.control("PUT", "/faults", { loseRequest: true, once: true });
      const renewal = await desk.renew(name);
      clock.pass(61);
      await runBatch(portal, (await claimBatch(portal))!);
      expect(await desk.operation(renewal)).toMatchObject({ state: "queued", canWithdraw: false });
      const { text: xml, signature } = (await getOperationDetail(portal, renewal.id))!.evidence[0]!.request;
      if (protocol === "srs") await sandbox.clients.registrar.post({ xml, signature: signature! });
      else await sandbox.epp.registrar.sendXml(xml);
      expect(await us.charges()).toHaveLength(2);

      await desk.work();

      expect((await desk.operation(renewal)).state).toBe("done");
      expect(await us.charges()).toHaveLength(2);
      expect(await desk.charges()).toHaveLength(2);
    });
  });

  test("when recording it fails the first time", async ({ desk, portal, us }) => {
    await desk.register(name);
    await portal.db.$executeRaw`ALTER TABLE "AuditEntry" ADD CONSTRAINT broken CHECK (false) NOT VALID`;
    const renewal = await desk.renew(name);
    expect(renewal.state).toBe("unknown");
    expect(await desk.charges()).toHaveLength(1);

    await portal.db.$executeRaw`ALTER TABLE "AuditEntry" DROP CONSTRAINT broken`;
    await desk.work();

    expect(await desk.charges()).toHaveLength(2);
    expect(await us.charges()).toHaveLength(2);
  });

  onEachProtocol((test) => {
    test("by many workers at once", async ({ desk, portal, us }) => {
      const names = Array.from({ length: 8 }, (_, index) => `kea${index}.nz`);
      await Promise.all(names.map((each) => desk.register(each)));
      await desk.work();
      for (const each of [...names, ...names]) {
        const currentExpiry = (await desk.domain(each)).expiresAt.toISOString();
        const submission = { actor: staff, key: crypto.randomUUID(), request: {}, background: true };
        await queue(portal, submission, (draft) => planRenewal(draft, { name: each, termMonths: 12, currentExpiry }));
      }

      await Promise.all([drain(portal), drain(portal), drain(portal)]);

      expect(await us.charges()).toHaveLength(16);
      expect(await desk.charges()).toHaveLength(16);
      expect(await portal.db.operation.count({ where: { state: "refused" } })).toBe(8);
      expect(await portal.db.handle.count()).toBe(1);
    });
  });
});

describe("a registry that takes no writes", () => {
  test.for(["readOnly", "down"])("leaves them queued while %s, and in order", async (fault, { desk, sandbox, us }) => {
    await sandbox.control("PUT", "/faults", { [fault]: true });
    const registration = await desk.register(name);
    await desk.work();
    expect(await desk.operation(registration)).toMatchObject({ state: "queued", canWithdraw: true });

    await sandbox.control("PUT", "/faults", {});
    await desk.work();

    expect((await desk.operation(registration)).state).toBe("done");
    expect(await us.charges()).toHaveLength(1);
  });

  test("is not asked again before the back-off ends, unless staff say so", async ({ desk, portal, sandbox }) => {
    await desk.register(name);
    await sandbox.control("PUT", "/faults", { readOnly: true });
    const { id: operationId } = await desk.renew(name);
    await sandbox.control("PUT", "/faults", {});

    expect(await drain(portal)).toBe(0);
    expect((await retryOperation(portal, staff, { operationId })).state).toBe("done");
  });

  test("lets staff withdraw a write, and with it those that need it", async ({ desk, portal, sandbox, us }) => {
    await sandbox.control("PUT", "/faults", { down: true });
    const registration = await desk.register(name);
    const [handle] = (await getOperationDetail(portal, registration.id))!.waitingFor;

    await withdrawOperation(portal, staff, { operationId: handle!.id });
    await sandbox.control("PUT", "/faults", {});
    await desk.work();

    expect((await desk.operation(registration)).fault?.message).toMatch(/An earlier step was not done.*withdrew/);
    expect(await us.charges()).toEqual([]);
  });
});

describe("a write that cannot be settled", () => {
  test("cannot be withdrawn, goes to review when too old, and holds up its domain", async ({
    desk,
    portal,
    sandbox,
    clock,
  }) => {
    await desk.register(name);
    await sandbox.control("PUT", "/faults", { loseRequest: true, once: true });
    const { id: operationId } = await desk.renew(name);
    await expect(withdrawOperation(portal, staff, { operationId })).rejects.toThrow(/may have reached the registry/);
    clock.pass(31 * 86_400);
    await desk.work();
    expect((await desk.operation({ id: operationId })).state).toBe("review");
    const behind = await desk.renew(name, { termMonths: 24 });
    expect(behind.state).toBe("queued");

    const word = { operationId, note: "Checked" };
    await expect(settleReview(portal, staff, { ...word, decision: "done" })).rejects.toThrow(/expiry has not moved/);
    await settleReview(portal, staff, { ...word, decision: "notDone" });

    expect((await desk.operation(behind)).state).toBe("done");
    expect((await desk.charges()).map(({ termMonths }) => termMonths)).toEqual([12, 24]);
  });

  test.for(["done", "sendAgain"] as const)(
    "is charged once when staff say %s",
    async (decision, { desk, portal, sandbox, clock, us }) => {
      await desk.register(name);
      await sandbox.control("PUT", "/faults", { loseRequest: true, once: true });
      const { id: operationId } = await desk.renew(name);
      clock.pass(31 * 86_400);
      await desk.work();
      if (decision === "done") await us.renew(name);

      expect((await settleReview(portal, staff, { operationId, decision, note: "Checked" })).state).toBe("done");
      expect(await desk.charges()).toHaveLength(2);
      expect(await us.charges()).toHaveLength(2);
    },
  );
});

describe("a UDAI", () => {
  onEachProtocol((test, protocol) => {
    // The SRS gives one with a registration. Over EPP we make one when it is asked for.
    const getCode = (desk: Desk) =>
      protocol === "srs" ? desk.register(name) : issueTransferCode(desk.portal, staff, { key: "code", name });

    test("is shown once, even after a lost reply, and is nowhere else in the clear", async ({
      desk,
      portal,
      sandbox,
      logged,
      rival,
    }) => {
      await desk.register(protocol === "srs" ? "weka.nz" : name);
      await sandbox.control("PUT", "/faults", { loseReply: true, once: true });
      const { id: operationId } = await getCode(desk);
      await desk.work();

      const { code } = await takeIssuedCode(portal, staff, { operationId });

      expect(await rival.couldTake(name, code)).toBe(true);
      await expect(takeIssuedCode(portal, staff, { operationId })).rejects.toThrow(/shown already/);
      const detail = await getOperationDetail(portal, operationId);
      expect(detail!.evidence.map(({ purpose }) => purpose)).toEqual([
        "write",
        protocol === "srs" ? "enquiry" : "write",
      ]);
      const { db } = portal;
      const stored = [await db.operation.findMany(), await db.evidence.findMany(), await db.auditEntry.findMany()];
      expect(JSON.stringify([detail, stored, logged])).not.toContain(code);
    });

    test("leaves storage after 30 days", async ({ desk, portal, clock }) => {
      if (protocol === "epp") await desk.register(name);
      const operation = await getCode(desk);
      const { code } = await takeIssuedCode(portal, staff, { operationId: operation.id });
      const unshown = await issueTransferCode(portal, staff, { key: "unshown", name });
      const stored = () => dumpDatabase(portal.pool, portal.secrets);
      clock.pass(29 * 86_400);
      await scrubOldCodes(portal);
      expect(await stored()).toContain(code);
      expect((await desk.operation(unshown)).hasCodeToShow).toBe(true);

      clock.pass(2 * 86_400);
      await scrubOldCodes(portal);

      expect(await stored()).not.toContain(code);
      expect((await desk.operation(unshown)).hasCodeToShow).toBe(false);
    });
  });
});
