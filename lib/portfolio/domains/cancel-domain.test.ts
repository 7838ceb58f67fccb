import { expect } from "vitest";
import { addMonths, DAY_MS } from "@/lib/platform/calendar";
import { transferDomain } from "@/lib/portfolio/transfers/transfer-domain";
import { claimBatch } from "@/lib/registry/operations/claim";
import { queue } from "@/lib/registry/operations/queue";
import { settle } from "@/lib/registry/operations/settle";
import { cancel, edit, uncancel } from "@/testing/domain-edits";
import { type Desk, onEachProtocol, srsTest, staff, test } from "@/testing/fixtures";
import { previewCancellation } from "./preview-cancellation";
import { chooseAtExpiry } from "./choose-at-expiry";
import { getDomain } from "./get-domain";
import { gracePeriods } from "./grace-periods";
import { refreshDomain } from "./refresh-domain";
import { planRestoration, previewRestoration } from "./restore-domain";

const name = "kea.co.nz";
const DAYS = DAY_MS / 1_000;

async function preview(desk: Desk) {
  return (await previewCancellation(desk.portal.db, [await desk.domain(name)], desk.clock.now)).get(name)!;
}
const total = (charges: { netCents: number; gstCents: number }[]) =>
  charges.reduce((sum, { netCents, gstCents }) => sum + netCents + gstCents, 0);

onEachProtocol((test, protocol) => {
  test("cancelling in the registration grace frees the name and credits everything", async ({ desk, clock, us }) => {
    await desk.register(name);
    await desk.renew(name);
    clock.pass(5 * DAYS - 1);
    expect(await preview(desk)).toMatchObject({
      freesName: true,
      undoUntil: null,
      refundCents: total(await desk.charges()),
    });

    await cancel(desk, name);

    expect((await desk.domain(name)).status).toBe("released");
    expect([(await desk.charges()).length, total(await desk.charges())]).toEqual([4, 0]);
    expect(await us.charges()).toEqual([]);
    await expect(uncancel(desk, name)).rejects.toThrow(/not with us/);
  });

  test("only the renewal in its grace is credited, once, though the reply is lost", async ({
    desk,
    portal,
    clock,
    sandbox,
    us,
  }) => {
    await desk.register(name);
    clock.pass(5 * DAYS);
    expect(await preview(desk)).toMatchObject({ freesName: false, refundCents: 0 });
    const shortest = { epp: 12, srs: 3 }[protocol];
    await desk.renew(name, { termMonths: shortest });
    clock.pass(4 * DAYS);
    await desk.renew(name, { termMonths: 24 });
    clock.pass(2 * DAYS);
    const promised = await preview(desk);
    expect(gracePeriods((await getDomain(portal, name))!, clock.now)).toEqual([
      { kind: "renewal", until: new Date("2027-03-24T12:00:00+13:00") },
    ]);

    await sandbox.control("PUT", "/faults", { loseReply: true, once: true });
    expect((await cancel(desk, name)).state).toBe("unknown");
    await desk.work();

    const charges = await desk.charges();
    expect(charges.map(({ termMonths }) => termMonths)).toEqual([12, shortest, 24, -24]);
    expect((await us.charges()).map(({ months }) => months)).toEqual([12, shortest]);
    expect(promised).toMatchObject({
      refundCents: -total(charges.slice(3)),
      // The 90 days cross the end of daylight saving, and IRS counts them in UTC.
      undoUntil: new Date({ srs: "2027-06-19T12:00:00+12:00", epp: "2027-06-19T11:00:00+12:00" }[protocol]),
    });
    expect(await desk.domain(name)).toMatchObject({ status: "cancelled", expiresAt: promised.expiresAt });
    await expect(cancel(desk, name)).rejects.toThrow(/cancelled already/);
  });
});

test("an uncancel goes ahead of an edit that is stuck, and costs nothing while paid up", async ({
  desk,
  portal,
  clock,
  sandbox,
  us,
}) => {
  await desk.register(name);
  clock.pass(6 * DAYS);
  await sandbox.control("PUT", "/faults", { down: true });
  const stuck = await edit(desk, name, { delegated: false });
  await portal.db.operation.update({ where: { id: stuck.id }, data: { state: "review" } });
  await sandbox.control("PUT", "/faults", {});
  await us.cancel(name);
  await refreshDomain(portal, staff, { name });
  expect(await previewRestoration(portal.db, await desk.domain(name), us.policy, clock.now)).toBeUndefined();

  expect((await uncancel(desk, name)).state).toBe("done");
  expect((await us.details(name)).status).toBe("active");
  expect(await desk.charges()).toHaveLength(1);
});

srsTest(
  "a domain that lapsed catches up as the preview said, and is not cancelled again",
  async ({ desk, portal, us }) => {
    await desk.register(name, { termMonths: 1 });
    await chooseAtExpiry(portal, staff, { name, atExpiry: "cancel" });
    await desk.advance(70);
    await refreshDomain(portal, staff, { name });
    const catchUp = await previewRestoration(portal.db, await desk.domain(name), us.policy, await portal.clock.now());
    expect(catchUp?.termMonths).toBe(2);

    await uncancel(desk, name);
    await desk.advance(1);
    await refreshDomain(portal, staff, { name });

    expect(await desk.domain(name)).toMatchObject({
      status: "active",
      atExpiry: "renew",
      expiresAt: catchUp?.expiresAt,
    });
    expect((await us.charges()).map(({ months }) => months)).toEqual([1, 2]);
  },
);

// The sandbox leaves catching up to its nightly job, so this answer is handed to the journal directly.
srsTest("months that a registry adds as it uncancels are charged", async ({ desk, portal, clock }) => {
  await desk.register(name);
  clock.pass(6 * DAYS);
  await cancel(desk, name);
  await queue(portal, { actor: staff, key: "back", request: {}, background: true }, (draft) =>
    planRestoration(draft, { name }),
  );
  const { claim, connectionId, operations } = (await claimBatch(portal))!;
  const registry = await portal.registries.get(connectionId);
  const found = (await registry.readDomains([name])).get(name)!;
  const domain = { ...found, status: "active" as const, expiresAt: addMonths(found.expiresAt, 2) };

  await settle(portal, claim, registry.registrarId, [
    { operation: operations[0]!, move: { to: "done", result: { at: clock.now, domain } } },
  ]);

  expect((await desk.charges())[1]).toMatchObject({
    termMonths: 2,
    periodStart: found.expiresAt,
    periodEnd: domain.expiresAt,
  });
});

srsTest(
  "a name that came to us cancelled gets our reference and term when uncancelled",
  async ({ desk, portal, clock, rival, us }) => {
    const udai = await rival.register(name, { registrantRef: "theirs" });
    clock.pass(6 * DAYS);
    await rival.cancel(name);
    const customer = await desk.customer();
    await transferDomain(portal, staff, { key: "in", name, udai, customerId: customer.id });
    expect((await us.details(name)).registrantRef).toBe("theirs");

    await uncancel(desk, name);
    expect(await us.details(name)).toMatchObject({
      status: "active",
      registrantRef: customer.reference,
      renewalTermMonths: 12,
    });
  },
);
