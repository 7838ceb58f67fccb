import { expect } from "vitest";
import { formatDateTime } from "@/components/ui/format-date";
import { claimBatch } from "@/lib/registry/operations/claim";
import { queue } from "@/lib/registry/operations/queue";
import { runBatch } from "@/lib/registry/operations/run-batch";
import { never, onEachProtocol, srsTest, staff, test } from "@/testing/fixtures";
import { checkRenewalTerms } from "./check-renewal-terms";
import { chooseAtExpiry } from "./choose-at-expiry";
import { quoteRenewal } from "./quote-terms";
import { planRenewal } from "./renew-domain";

const name = "moa.net.nz";

onEachProtocol((test, protocol) => {
  test("a domain set to cancel is cancelled at expiry, and nobody pays", async ({ desk, portal, us }) => {
    await desk.register(name);
    // The SRS is told now. IRS renews every name, so there we cancel it afterwards.
    const told = await chooseAtExpiry(portal, staff, { name, atExpiry: "cancel" });
    expect(told?.state).toBe(protocol === "srs" ? "done" : undefined);
    desk.clock.pass(366 * 86_400);
    await desk.advance(2);

    expect((await us.details(name)).status).toBe("cancelled");
    expect((await desk.domain(name)).status).toBe("cancelled");
    expect([(await us.charges()).length, (await desk.charges()).length]).toEqual([1, 1]);
    await expect(desk.renew(name)).rejects.toThrow(/Uncancel it first/);
  });
});

srsTest(
  "the registry's own renewal is billed once, sets the term again, and is not repeated",
  async ({ desk, portal, us }) => {
    await desk.register(name, { termMonths: 1 });
    await chooseAtExpiry(portal, staff, { name, atExpiry: "renew", termMonths: 12 });
    const currentExpiry = (await desk.domain(name)).expiresAt.toISOString();
    await desk.advance(33);

    expect(await desk.domain(name)).toMatchObject({
      status: "active",
      expiresAt: new Date("2028-04-10T12:00:00+12:00"),
    });
    expect((await us.details(name)).renewalTermMonths).toBe(12);
    expect((await quoteRenewal(portal, name)).recent).toMatchObject({ by: "The registry", termMonths: 12 });
    expect((await desk.renew(name, { currentExpiry })).fault?.id).toBe("EXPIRY_MOVED");
    expect((await desk.charges()).map(({ kind, termMonths }) => `${kind} ${termMonths}`)).toEqual([
      "registration 1",
      "autoRenewal 12",
    ]);
  },
);

srsTest(
  "a choice is stored while the registry is down, and the last one is sent",
  async ({ desk, portal, sandbox, us }) => {
    await desk.register(name);
    await expect(chooseAtExpiry(portal, staff, { name, atExpiry: "renew", termMonths: 0 })).rejects.toThrow(
      /A term runs/,
    );
    await sandbox.control("PUT", "/faults", { down: true });
    await chooseAtExpiry(portal, staff, { name, atExpiry: "cancel" });
    await chooseAtExpiry(portal, staff, { name, atExpiry: "renew", termMonths: 24 });
    expect(await desk.domain(name)).toMatchObject({ atExpiry: "renew", renewalTermMonths: 24 });

    await sandbox.control("PUT", "/faults", {});
    await desk.work();
    expect((await us.details(name)).renewalTermMonths).toBe(24);
  },
);

srsTest("the nightly check mends each wrong term, once", async ({ desk, portal, us }) => {
  for (const each of [name, "kea.nz", "tui.nz"]) await desk.register(each);
  await portal.db.domain.update({ where: { name }, data: { atExpiry: "cancel" } });
  await portal.db.domain.update({ where: { name: "kea.nz" }, data: { renewalTermMonths: 6 } });

  await checkRenewalTerms(portal, never);
  await checkRenewalTerms(portal, never);
  expect(await portal.db.operation.count({ where: { state: "queued" } })).toBe(2);
  await desk.work();
  expect([(await us.details(name)).renewalTermMonths, (await us.details("kea.nz")).renewalTermMonths]).toEqual([0, 6]);
});

onEachProtocol((test, protocol) => {
  test("renewing a domain that is set to cancel asks which is meant", async ({ desk, portal, us }) => {
    await desk.register(name);
    await chooseAtExpiry(portal, staff, { name, atExpiry: "cancel" });
    await expect(desk.renew(name)).rejects.toMatchObject({ field: "afterwards" });
    const choice = async () => [(await desk.domain(name)).atExpiry, (await us.details(name)).renewalTermMonths];

    await desk.renew(name, { afterwards: "cancel" });
    expect(await choice()).toEqual(["cancel", protocol === "srs" ? 0 : undefined]);
    await desk.renew(name, { afterwards: "renew" });
    expect(await choice()).toEqual(["renew", protocol === "srs" ? 12 : undefined]);
  });
});

srsTest("a renewal is done and billed once though the step after it fails", async ({ desk, portal, sandbox }) => {
  await desk.register(name);
  const currentExpiry = (await desk.domain(name)).expiresAt.toISOString();
  const renewal = await queue(portal, { actor: staff, key: "renew", request: {}, background: true }, (draft) =>
    planRenewal(draft, { name, termMonths: 12, currentExpiry }),
  );
  await runBatch(portal, (await claimBatch(portal))!);
  await sandbox.control("PUT", "/faults", { down: true });
  await desk.work();

  expect(await desk.operation(renewal)).toMatchObject({ state: "done", fault: null });
  expect(await portal.db.operation.findMany({ where: { state: "queued" } })).toMatchObject([
    { kind: "domain.keepTerm", summary: `Set ${name} to renew for 1 year at expiry` },
  ]);
  expect(await desk.charges()).toHaveLength(2);
});

test("an expiry just after midnight is shown on its New Zealand date, and renewed from that instant", async ({
  desk,
  clock,
}) => {
  clock.now = new Date("2027-03-14T11:30:00Z");
  await desk.register(name);
  expect(formatDateTime((await desk.domain(name)).expiresAt)).toBe("15 Mar 2028, 00:30 NZDT");

  clock.now = new Date("2027-05-01T00:00:00Z");
  expect((await desk.renew(name)).expiresAt).toBe("2029-03-14T11:30:00.000Z");
});
