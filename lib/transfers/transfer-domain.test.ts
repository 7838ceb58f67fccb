import { expect } from "vitest";
import type { Portal } from "@/lib/portal";
import { staff, srsTest as test } from "@/testing/fixtures";
import { person } from "@/testing/sandbox-registrar";
import { transferDomain, transferInput } from "./transfer-domain";

const name = "hoiho.co.nz";

const transfer = async (portal: Portal, input: object) =>
  transferDomain(portal, staff, transferInput.parse({ key: crypto.randomUUID(), name, ...input }));

test("brings a domain in under our reference, with its contacts and privacy, for nothing", async ({
  desk,
  portal,
  rival,
  us,
  logged,
}) => {
  const { UDAI } = await rival.srs.create(name, {
    RegistrantRef: "theirs",
    RegistrantContact: { ...person, Privacy: true },
  });
  await desk.advance(6);
  const { id: customerId, reference } = await desk.customer();

  expect((await transfer(portal, { customerId, udai: ` ${UDAI}\u200b ` })).state).toBe("done");
  expect(await us.srs.details(name)).toMatchObject({ RegistrantRef: reference, Term: 12 });
  expect(await desk.domain(name)).toMatchObject({ customerId, contacts: { registrant: { privacy: true } } });
  expect(await desk.charges()).toEqual([]);
  expect(JSON.stringify([logged, await portal.db.operation.findMany()])).not.toContain(UDAI);
});

test("the same form, sent again after a lost reply, is not told that its code is wrong", async ({
  desk,
  portal,
  sandbox,
  rival,
}) => {
  const { UDAI: udai } = await rival.srs.create(name);
  await desk.advance(6);
  const form = { key: "form", customerId: (await desk.customer()).id, udai };
  await sandbox.control("PUT", "/faults", { loseReply: true, once: true });
  const first = await transfer(portal, form);
  expect(first.state).toBe("unknown");
  await desk.work();

  expect(await transfer(portal, form)).toMatchObject({ id: first.id, state: "done" });
});

test("a cancelled domain comes too", async ({ desk, portal, rival }) => {
  const { UDAI: udai } = await rival.srs.create(name);
  await desk.advance(6);
  await rival.srs.update(name, { Cancel: true });

  expect((await transfer(portal, { customerId: (await desk.customer()).id, udai })).state).toBe("done");
  expect((await desk.domain(name)).status).toBe("cancelled");
});

test("says plainly why a domain cannot move, and queues nothing", async ({ desk, portal, sandbox, rival, us }) => {
  const customerId = (await desk.customer()).id;
  const refusal = (udai: string, other = {}) => expect(transfer(portal, { customerId, udai, ...other })).rejects;
  await refusal("abcdefgh").toThrow(/is not registered/);
  const udai = (await rival.srs.create(name)).UDAI!;
  await refusal(udai).toThrow(/first 5 days. It can move from 15 March 2027/);
  await desk.advance(6);
  await refusal("abcdefgh").toMatchObject({
    field: "udai",
    message: expect.stringMatching(/wrong, or more than 30 days/),
  });
  await refusal("ab&c<123").toThrow(/only letters and digits/);
  await sandbox.advance(25);
  await refusal(udai).toThrow(/fresh one/);
  await sandbox.control("POST", "/registry/lock", { name, locked: true });
  await refusal(udai).toThrow(/locked by the registry/);
  expect(await portal.db.operation.count()).toBe(0);
  expect(await us.srs.names({})).toEqual([]);

  await desk.register("kea.nz");
  await refusal(udai, { name: "kea.nz" }).toThrow(/already with us/);
});

test("a transfer asked for while the registry is down waits, and may be refused and tried again", async ({
  desk,
  portal,
  sandbox,
  rival,
}) => {
  const { UDAI: udai } = await rival.srs.create(name);
  await desk.advance(6);
  const customerId = (await desk.customer()).id;
  await sandbox.control("PUT", "/faults", { down: true });
  const wrong = await transfer(portal, { customerId, udai: "abcdefgh" });
  expect(wrong.state).toBe("queued");
  await sandbox.control("PUT", "/faults", {});
  await desk.work();

  expect(await desk.operation(wrong)).toMatchObject({ state: "refused", fault: { cause: "wrongCode" } });
  expect((await transfer(portal, { customerId, udai })).state).toBe("done");
});
