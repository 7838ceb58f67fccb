import { describe, expect, onTestFinished } from "vitest";
import { testConnection } from "@/lib/portfolio/connections/check-connection";
import { retryOperation } from "@/lib/registry/operations/intervene";
import type { Portal } from "@/lib/registry/operations/portal";
import { drain } from "@/lib/registry/operations/run-batch";
import { connectionAttention } from "@/lib/runtime/home/connection-attention";
import { BulkDesk } from "@/testing/bulk";
import { coreTest } from "@/testing/core-fixtures";
import { srsTest, staff, test } from "@/testing/fixtures";
import { NEVER_MS, silenceRegistry } from "@/testing/silent-registry";
import { until } from "@/testing/until";

const BRIEF_MS = 100;

async function ask({ registries }: Portal, connectionId: string): Promise<string> {
  return (await registries.get(connectionId)).readRegistrar().then(
    () => "answered",
    (error: { fault: { id: string } }) => error.fault.id,
  );
}

/** Times out until the zone's registry is held off. After that, any call that got through would never end. */
async function holdOff(portal: Portal, zone: string) {
  const silent = await silenceRegistry(portal, zone, BRIEF_MS);
  onTestFinished(silent.close);
  const faults: string[] = [];
  while (faults.length < 4) faults.push(await ask(portal, silent.connectionId));
  expect(faults.at(-1)).toBe("HELD_OFF");
  expect(faults.slice(0, 3).join()).toMatch(/^((UNREACHABLE|NO_REPLY),?){3}$/);
  await silent.setTimeoutMs(NEVER_MS);
  silent.drop();
  return silent;
}

const heldOffOnHome = async (portal: Portal) =>
  (await connectionAttention(portal)).some(({ detail }) => detail.includes("holding it off"));

describe.each([
  ["EPP", test, "nz"],
  ["the SRS", srsTest, "nz"],
  ["CORE", coreTest as typeof test, "test"],
])("over %s", (_, each, zone) => {
  each("a silent registry is held off, probed by one caller at a time, and let back in", async ({ portal, clock }) => {
    const silent = await holdOff(portal, zone);
    const { connectionId } = silent;
    const before = silent.accepted();
    expect(await ask(portal, connectionId)).toBe("HELD_OFF");
    expect(await heldOffOnHome(portal)).toBe(true);

    // A probe that gets no answer holds it off again.
    clock.pass(31);
    const failing = ask(portal, connectionId);
    await until(() => silent.accepted() > before, "a probe");
    silent.drop();
    expect([await failing, await ask(portal, connectionId)]).toEqual(["HELD_OFF", "HELD_OFF"]);

    clock.pass(31);
    const probing = ask(portal, connectionId);
    await until(() => silent.accepted() > before + 1, "another probe");
    clock.pass(31);
    expect(await ask(portal, connectionId)).toBe("HELD_OFF");
    expect(silent.accepted()).toBe(before + 2);

    silent.wake();
    expect([await probing, await ask(portal, connectionId)]).toEqual(["answered", "answered"]);
    expect(await heldOffOnHome(portal)).toBe(false);
  });
});

test("a write that is held off uses no tries, and trying it now gets through", async ({ portal, desk, clock }) => {
  await desk.register("kea.nz");
  const silent = await holdOff(portal, "nz");
  const renewal = await desk.renew("kea.nz");
  for (let round = 0; round < 15; round++) {
    await portal.db.operation.update({ where: { id: renewal.id }, data: { dueAt: clock.now } });
    expect(await drain(portal)).toBe(1);
  }
  expect(await portal.db.operation.findUnique({ where: { id: renewal.id } })).toMatchObject({
    state: "queued",
    attempts: 0,
    sentAt: null,
    fault: { id: "HELD_OFF" },
  });

  silent.wake();
  expect(await retryOperation(portal, staff, { operationId: renewal.id })).toMatchObject({ state: "done" });
  expect(await ask(portal, silent.connectionId)).toBe("answered");
});

test("a write that may have left stays in doubt while held off, and is charged once", async ({
  portal,
  desk,
  clock,
  sandbox,
}) => {
  await desk.register("kea.nz");
  await sandbox.control("PUT", "/faults", { loseReply: true, once: true });
  const { id } = await desk.renew("kea.nz");
  const { actionId, sentAt, attempts } = await portal.db.operation.findUniqueOrThrow({ where: { id } });
  const silent = await holdOff(portal, "nz");
  clock.pass(10);
  expect(await drain(portal)).toBe(1);
  expect(await portal.db.operation.findUnique({ where: { id } })).toMatchObject({
    ...{ state: "unknown", fault: { id: "HELD_OFF" } },
    ...{ actionId, sentAt, attempts },
  });

  silent.wake();
  await desk.work();
  expect(await desk.operation({ id })).toMatchObject({ state: "done" });
  expect((await desk.charges("kea.nz")).map(({ kind }) => kind)).toEqual(["registration", "renewal"]);
});

test("testing or changing a connection gets through, and a refused connection is never held off", async ({
  portal,
}) => {
  const first = await holdOff(portal, "nz");
  const { connectionId } = first;
  first.wake();
  expect(await testConnection(portal, staff, { connectionId })).toMatchObject({ ok: true });
  expect(await ask(portal, connectionId)).toBe("answered");

  const second = await holdOff(portal, "nz");
  second.wake();
  await portal.db.connection.update({ where: { id: connectionId }, data: { revision: { increment: 1 } } });
  expect(await heldOffOnHome(portal)).toBe(false);
  expect(await ask(portal, connectionId)).toBe("answered");

  second.close();
  for (let round = 0; round < 5; round++) expect(await ask(portal, connectionId)).not.toBe("HELD_OFF");
});

srsTest.extend<{ zones: string[] }>({ zones: ({}, use) => use(["nz", "example"]) })(
  "a job's rows in a zone that is held off do not keep back its other rows",
  async ({ portal, desk, us }) => {
    const bulk = new BulkDesk(desk, us);
    const stuck = Array.from({ length: 300 }, (_, at) => `kea-${at}.example`);
    const { id: customerId } = await desk.customer();
    const job = await bulk.preview({ type: "register", termMonths: 12, customerId }, [...stuck, "tui.nz"]);
    await holdOff(portal, "example");
    await bulk.start(job);
    await bulk.feed();
    await drain(portal);
    await bulk.feed();
    expect((await bulk.lines(job)).at(-1)).toBe("tui.nz done");
    expect(await bulk.view(job)).toMatchObject({
      state: "running",
      holdUp: "The rest wait for the .example registry, which has stopped answering.",
      counts: { done: 1, underWay: 250, ready: 50 },
    });
  },
);
