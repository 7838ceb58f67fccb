import { generateKey } from "openpgp";
import { expect } from "vitest";
import { addDays } from "@/lib/platform/calendar";
import { endJob } from "@/lib/platform/jobs/run-job";
import { checkConnections } from "@/lib/portfolio/connections/check-connection";
import { domainListQuery, listDomains } from "@/lib/portfolio/domains/list-domains";
import { syncKind } from "@/lib/portfolio/sync/run-sync";
import { openSync } from "@/lib/portfolio/sync/start-sync";
import { transferIn } from "@/lib/portfolio/transfers/transfer-domain";
import type { Portal } from "@/lib/registry/operations/portal";
import { type Desk, never, srsTest, staff, test } from "@/testing/fixtures";
import { until } from "@/testing/until";
import { chartPortfolio } from "./chart-portfolio";
import { listFirstSteps } from "./first-steps";
import { listAttention } from "./list-attention";

const kinds = async (portal: Portal) => (await listAttention(portal)).map(({ id }) => id.split(":")[0]);

async function register(desk: Desk, label: string) {
  const operation = await desk.register(`${label}.nz`);
  await until(async () => !(await desk.operation(operation)).open, `${label}.nz to be registered`);
  return operation;
}

async function markSynced(portal: Portal, reportOnly = false) {
  const { db, clock } = portal;
  const { id } = await db.connection.findFirstOrThrow();
  const { jobId } = await openSync(portal, staff, { connectionId: id, reportOnly });
  await endJob(db, syncKind, jobId, "done", clock.real());
}

test("each trouble appears, the worst first, and links to just what it counted", async ({
  portal,
  desk,
  clock,
  sandbox,
}) => {
  const { db } = portal;
  await markSynced(portal, true);
  expect(await kinds(portal)).toEqual(["unsynced"]);
  await markSynced(portal);
  const domains = {
    release: { status: "cancelled", cancelledAt: addDays(clock.now, -77) },
    later: { status: "cancelled", cancelledAt: addDays(clock.now, -75) },
    cancelling: { atExpiry: "cancel", expiresAt: addDays(clock.now, 29) },
    expiring: { expiresAt: addDays(clock.now, 29) },
    nocustomer: { customerId: null },
  } as const;
  for (const label of Object.keys(domains)) await register(desk, label);
  await desk.work();
  expect(await kinds(portal)).toEqual([]);

  for (const [label, data] of Object.entries(domains)) await db.domain.update({ where: { name: `${label}.nz` }, data });
  await db.routine.create({ data: { name: "nightly sync", failure: "It broke." } });
  await sandbox.control("PUT", "/faults", { down: true });
  await desk.register("stuck.nz");
  const { id, connectionId } = await db.operation.findFirstOrThrow({ where: { state: "done" } });
  await db.operation.update({ where: { id }, data: { state: "review" } });
  const times = { at: clock.now, receivedAt: clock.now, ackDueAt: clock.now, dueAt: clock.now };
  const texts = { identity: "1", sealedText: "", title: "", searchText: "" };
  await db.message.create({
    data: { connectionId, ...times, ...texts, notice: {}, kind: "unknown", needsPerson: true },
  });
  expect(await kinds(portal)).not.toContain("stuck");
  clock.pass(16 * 60);
  await checkConnections(portal, never);
  expect(await kinds(portal)).toEqual([
    "down",
    "review",
    "stuck",
    "messages",
    "release",
    "cancelling",
    "noCustomer",
    "routine",
    "expiring",
  ]);
  for (const item of (await listAttention(portal)).filter(({ path }) => path.startsWith("/domains"))) {
    const query = domainListQuery.parse(Object.fromEntries(new URLSearchParams(item.path.split("?")[1])));
    expect((await listDomains(portal, query)).rows.map(({ name }) => name)).toEqual([`${item.id.toLowerCase()}.nz`]);
  }
  clock.pass(16 * 60);
  expect((await kinds(portal))[0]).toBe("silent");
});

srsTest("a key warns before it expires, by real time, unless its successor is held", async ({ portal, clock }) => {
  const { db, secrets } = portal;
  await markSynced(portal);
  const key = await generateKey({ userIDs: { name: "Brief" }, date: clock.now, keyExpirationTime: 50 * 86_400 });
  const { settings } = await db.connection.findFirstOrThrow();
  const hold = (...registryKeys: string[]) =>
    db.connection.updateMany({
      data: {
        settings: { ...(settings as object), registryKeys },
        sealedCredentials: secrets.seal(JSON.stringify({ signingKey: key.privateKey })),
      },
    });
  await hold(key.publicKey);
  await db.installation.updateMany({ data: { calendarOffsetDays: 100 } });
  expect(await kinds(portal)).toEqual([]);
  clock.pass(6 * 86_400);
  expect(await listAttention(portal)).toMatchObject([
    { tone: "warning", title: "Our key for Sandbox registry expires on 29 April 2027" },
    { tone: "warning", title: "The key of Sandbox registry expires on 29 April 2027" },
  ]);
  clock.pass(45 * 86_400);
  await hold(key.publicKey, ...(settings as { registryKeys: string[] }).registryKeys);
  expect(await listAttention(portal)).toMatchObject([
    { tone: "danger", title: expect.stringContaining("expired on 29 April") },
  ]);
});

test("the charts count by New Zealand month, and a new live portal has a checklist", async ({ portal, desk }) => {
  const at = (local: string) => new Date(`${local}+13:00`);
  const domains = {
    old: { registeredAt: at("2020-01-01T00:00"), expiresAt: at("2027-02-27T00:00") },
    fresh: { registeredAt: at("2027-01-01T00:30"), expiresAt: at("2027-04-01T00:30") },
    left: {
      registeredAt: at("2020-01-01T00:00"),
      status: "transferredOut",
      changedAt: null,
      observedAt: at("2026-11-15T00:00"),
    },
    came: { registeredAt: at("2026-10-15T00:00"), expiresAt: at("2027-04-02T00:00"), atExpiry: "cancel" },
  } as const;
  for (const [label, data] of Object.entries(domains)) {
    const { id } = await register(desk, label);
    await portal.db.domain.update({ where: { name: `${label}.nz` }, data });
    if (label === "came") await portal.db.operation.update({ where: { id }, data: { kind: transferIn.name } });
  }
  const { held, renewals } = await chartPortfolio(portal);
  expect([held[0]!.month, renewals[0]!.month]).toEqual(["2026-04", "2027-03"]);
  expect(held.map(({ count }) => count)).toEqual([2, 2, 2, 2, 2, 2, 2, 1, 1, 2, 2, 3]);
  expect(renewals.map(({ count }) => count)).toEqual([1, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0]);

  expect(await listFirstSteps(portal)).toBeUndefined();
  await portal.db.installation.updateMany({ data: { mode: "live" } });
  const done = async () => (await listFirstSteps(portal))?.map((step) => step.done);
  expect(await done()).toEqual([true, false, false, false]);
  await checkConnections(portal, never);
  expect(await done()).toEqual([true, true, false, false]);
  await markSynced(portal);
  expect(await done()).toBeUndefined();
});
