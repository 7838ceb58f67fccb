import { expect } from "vitest";
import { readEvidence } from "@/lib/registry/operations/evidence";
import { cancel, edit, uncancel } from "@/testing/domain-edits";
import { goBetween, type Intercepted } from "@/testing/epp-go-between";
import { ietf, replyXml } from "@/testing/epp-peer";
import { test } from "@/testing/fixtures";
import { poll } from "@/testing/registry-queue";

const name = "kea.nz";
const REPORT = /op="report"/;

/** Answers 1001, and keeps the commands for the test to approve. */
function holder() {
  const held: Intercepted[] = [];
  return { held, hold: (command: Intercepted) => (held.push(command), replyXml(1001, command.id)) };
}

const markPending = async ({ forward }: Intercepted) =>
  (await forward()).replace("<domain:status ", '<domain:status s="pendingUpdate"/>$&');

function decision(id: string | undefined, about: Intercepted, approved: boolean) {
  const queue = '<msgQ count="1" id="77"><qDate>2027-01-01T00:00:00Z</qDate><msg>Reviewed.</msg></msgQ>';
  const ids = `<d:paTRID><clTRID>${about.id}</clTRID><svTRID>peer-0</svTRID></d:paTRID>`;
  const data = `<d:name paResult="${Number(approved)}">${name}</d:name>${ids}<d:paDate>2027-01-01T00:00:00Z</d:paDate>`;
  return replyXml(1301, id, `${queue}<resData><d:panData xmlns:d="${ietf}domain-1.0">${data}</d:panData></resData>`);
}

test("an update that is answered 1001 is pending, and sent once, until it shows", async ({ desk, portal, sandbox }) => {
  await desk.register(name);
  const between = await goBetween(portal, sandbox);
  const { held, hold } = holder();
  between.on(/<domain:update/, hold);

  const operation = await edit(desk, name, { delegated: false });
  expect(operation).toMatchObject({ state: "pending", open: true, canWithdraw: false });
  for (let look = 0; look < 14; look++) await desk.work();
  expect(await desk.operation(operation)).toMatchObject({ state: "pending" });
  expect(await desk.domain(name)).toMatchObject({ delegated: true });
  expect((await readEvidence(portal, operation.id)).map(({ purpose }) => purpose)).toEqual(["write", "enquiry"]);

  await held[0]!.forward();
  await desk.work();
  expect(await desk.operation(operation)).toMatchObject({ state: "done", fault: null });
  expect(await desk.domain(name)).toMatchObject({ delegated: false });
  expect(held).toHaveLength(1);
});

test("an update is refused, and its glue put back, once it is no longer pending and has not been made", async ({
  desk,
  portal,
  sandbox,
  us,
}) => {
  const glued = (last: number) => [1, 2].map((n) => ({ host: `ns${n}.${name}`, addresses: [`192.0.2.${last + n}`] }));
  await desk.register(name, { nameServers: glued(0) });
  const between = await goBetween(portal, sandbox);
  const { held, hold } = holder();
  between.on(/<domain:update/, hold);
  const unmark = between.on(/<domain:info/, (command) => (held.length > 0 ? markPending(command) : command.forward()));

  const operation = await edit(desk, name, { nameServers: glued(10), delegated: false });
  expect(operation.state).toBe("pending");
  unmark();
  await desk.work();
  expect(await desk.operation(operation)).toMatchObject({ state: "refused", fault: { id: "TURNED_DOWN" } });
  expect(await us.details(name)).toMatchObject({ nameServers: glued(0), delegated: true });
  expect(held).toHaveLength(1);
});

test("a pending renewal is not charged, goes to review after a week, and ends with the registry's message", async ({
  desk,
  portal,
  sandbox,
  clock,
}) => {
  await desk.register(name);
  const between = await goBetween(portal, sandbox);
  const { held, hold } = holder();
  between.on(/<domain:renew/, hold);
  const operation = await desk.renew(name);
  expect(operation.state).toBe("pending");
  clock.pass(7 * 86_400);
  await desk.work();
  expect(await desk.operation(operation)).toMatchObject({ state: "review", fault: { id: "LONG_PENDING" } });

  const told = between.on(/op="req"/, ({ id }) => (told(), decision(id, held[0]!, false)));
  await poll(portal);
  await desk.work();
  expect(await desk.operation(operation)).toMatchObject({
    state: "refused",
    fault: { id: "TURNED_DOWN", registryWords: "Reviewed." },
  });
  expect((await desk.charges(name)).map(({ kind }) => kind)).toEqual(["registration"]);
  expect(held).toHaveLength(1);
});

test("a restore sends its report, and is done only when the name is back", async ({ desk, portal, sandbox, us }) => {
  await desk.register(name);
  await desk.advance(6);
  await cancel(desk, name);
  const between = await goBetween(portal, sandbox);
  // Only the request's own reply says that a report is awaited.
  between.on(/<domain:info/, async ({ forward }) => (await forward()).replace("pendingRestore", "redemptionPeriod"));
  const { held, hold } = holder();
  between.on(REPORT, hold);

  const operation = await uncancel(desk, name);
  await desk.work();
  expect(await desk.operation(operation)).toMatchObject({ state: "pending" });
  expect([await us.details(name), await desk.domain(name)]).toMatchObject(Array(2).fill({ status: "cancelled" }));

  await held[0]!.forward();
  await desk.work();
  expect(await desk.operation(operation)).toMatchObject({ state: "done" });
  expect(await desk.domain(name)).toMatchObject({ status: "active" });
  expect([between.count(/op="request"/), between.count(REPORT)]).toEqual([1, 1]);
});

test("a restore whose report is refused says that the request stands", async ({ desk, portal, sandbox }) => {
  await desk.register(name);
  await desk.advance(6);
  await cancel(desk, name);
  (await goBetween(portal, sandbox)).on(REPORT, ({ id }) => replyXml(2306, id));
  expect(await uncancel(desk, name)).toMatchObject({
    state: "refused",
    fault: { id: "PARTLY_DONE", message: expect.stringContaining("The name stays cancelled") },
  });
});
