import { expect } from "vitest";
import type { Portal } from "@/lib/registry/operations/portal";
import { onEachProtocol, staff, test } from "@/testing/fixtures";
import { checkTransfer } from "./check-transfer";
import { transferDomain, transferInput } from "./transfer-domain";

const name = "hoiho.co.nz";

const wrongCode = { epp: "abcdefghABCDEFG1", srs: "abcdefgh" };

const transfer = async (portal: Portal, input: object) =>
  transferDomain(portal, staff, transferInput.parse({ key: crypto.randomUUID(), name, ...input }));

onEachProtocol((test, protocol) => {
  test("brings a domain in under our reference if the registry keeps one, with its contacts and privacy, for nothing", async ({
    desk,
    portal,
    rival,
    us,
    logged,
  }) => {
    const udai = await rival.register(name, { registrantRef: "theirs", privacy: true });
    await desk.advance(6);
    const { id: customerId, reference } = await desk.customer();

    expect((await transfer(portal, { customerId, udai: ` ${udai}\u200b ` })).state).toBe("done");
    expect(await us.details(name)).toMatchObject(
      protocol === "srs" ? { registrantRef: reference, renewalTermMonths: 12 } : { privacy: true },
    );
    expect(await desk.domain(name)).toMatchObject({
      customerId,
      privacy: protocol === "srs" ? null : true,
      contacts: { registrant: { name: "Tāne Whārangi", privacy: protocol === "srs" } },
    });
    expect(await desk.charges()).toEqual([]);
    expect(JSON.stringify([logged, await portal.db.operation.findMany()])).not.toContain(udai);
  });
});

test("the same form, sent again after a lost reply, is not told that its code is wrong", async ({
  desk,
  portal,
  sandbox,
  rival,
}) => {
  const udai = await rival.register(name);
  await desk.advance(6);
  const form = { key: "form", customerId: (await desk.customer()).id, udai };
  await sandbox.control("PUT", "/faults", { loseReply: true, once: true });
  const first = await transfer(portal, form);
  expect(first.state).toBe("unknown");
  await desk.work();

  expect(await transfer(portal, form)).toMatchObject({ id: first.id, state: "done" });
});

onEachProtocol((test, protocol) => {
  test("a cancelled domain comes only where the registry allows it", async ({ desk, portal, rival }) => {
    const udai = await rival.register(name);
    await desk.advance(6);
    await rival.cancel(name);

    const moving = transfer(portal, { customerId: (await desk.customer()).id, udai });
    if (protocol === "epp") {
      await expect(moving).rejects.toThrow(/cancelled/);
    } else {
      expect((await moving).state).toBe("done");
      expect((await desk.domain(name)).status).toBe("cancelled");
    }
  });
});

onEachProtocol((test, protocol) => {
  test("says plainly why a domain cannot move, and queues nothing", async ({ desk, portal, sandbox, rival, us }) => {
    const customerId = (await desk.customer()).id;
    const refusal = (udai: string, other = {}) => expect(transfer(portal, { customerId, udai, ...other })).rejects;
    await refusal(wrongCode[protocol]).toThrow(/is not registered/);
    const udai = await rival.register(name);
    if (protocol === "srs") await refusal(udai).toThrow(/first 5 days. It can move from 15 March 2027/);
    else {
      // At IRS that rule is only inferred.
      const { warnings } = await checkTransfer(portal, staff, { name, udai });
      expect(warnings).toEqual([expect.stringMatching(/first 5 days.*before 15 March 2027/)]);
    }
    await desk.advance(6);
    await refusal(`ab&c<${wrongCode[protocol].slice(5)}`).toThrow(/only letters and digits/);
    // Over EPP, only the transfer itself can test a code.
    if (protocol === "srs") {
      await refusal(wrongCode.srs).toMatchObject({
        field: "udai",
        message: expect.stringMatching(/wrong, or more than 30 days/),
      });
      await sandbox.advance(25);
      await refusal(udai).toThrow(/fresh one/);
    }
    await sandbox.control("POST", "/registry/lock", { name, locked: true });
    await refusal(udai).toThrow(/locked by the registry/);
    expect(await portal.db.operation.count()).toBe(0);
    expect(await us.domain(name)).toBeUndefined();

    await desk.register("kea.nz");
    await refusal(udai, { name: "kea.nz" }).toThrow(/already with us/);
  });
});

test("a transfer asked for while the registry is down waits, and may be refused and tried again", async ({
  desk,
  portal,
  sandbox,
  rival,
}) => {
  const udai = await rival.register(name);
  await desk.advance(6);
  const customerId = (await desk.customer()).id;
  await sandbox.control("PUT", "/faults", { down: true });
  const wrong = await transfer(portal, { customerId, udai: wrongCode.epp });
  expect(wrong.state).toBe("queued");
  await sandbox.control("PUT", "/faults", {});
  await desk.work();

  expect(await desk.operation(wrong)).toMatchObject({ state: "refused", fault: { cause: "wrongCode" } });
  expect((await transfer(portal, { customerId, udai })).state).toBe("done");
});
