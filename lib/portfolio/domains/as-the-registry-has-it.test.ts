import { expect } from "vitest";
import { listAttention } from "@/lib/runtime/home/list-attention";
import { cancel, edit, hosts, uncancel } from "@/testing/domain-edits";
import { onEachProtocol, staff, test } from "@/testing/fixtures";
import { chooseAtExpiry } from "./choose-at-expiry";
import { getDomain } from "./get-domain";
import { quoteCancellation } from "./quote-cancellation";
import { quoteRenewal } from "./quote-terms";
import { redemptionOf } from "./redemption";

const name = "kea.nz";

onEachProtocol((test) => {
  test("dates that cross a change to daylight saving are the registry's, to the hour", async ({
    desk,
    portal,
    clock,
  }) => {
    // New Zealand's clocks go back on 4 April 2027, and on 2 April 2028.
    clock.now = new Date("2027-04-03T00:00:00Z");
    await desk.register(name);
    clock.now = new Date("2028-03-20T00:00:00Z");
    const [term] = (await quoteRenewal(portal, name)).terms.filter(({ termMonths }) => termMonths === 24);
    await desk.renew(name, { termMonths: 24 });
    expect((await desk.domain(name)).expiresAt).toEqual(term!.expiresAt);

    const { undoUntil } = await quoteCancellation(portal, name);
    await cancel(desk, name);
    const cancelled = (await getDomain(portal, name))!;
    expect([cancelled.cancelledAt, redemptionOf(cancelled, cancelled.policy).until]).toEqual([clock.now, undoUntil]);
  });
});

test("a choice at expiry is not moved to an expiry that was not shown", async ({ desk, portal }) => {
  await desk.register(name);
  const currentExpiry = (await desk.domain(name)).expiresAt.toISOString();
  await desk.renew(name);
  await expect(chooseAtExpiry(portal, staff, { name, atExpiry: "cancel", currentExpiry })).rejects.toThrow(
    /now expires on .* 2029/,
  );
  expect(await desk.domain(name)).toMatchObject({ atExpiry: "renew" });
});

test("a restore whose report was refused is on Home until it is uncancelled again", async ({
  desk,
  portal,
  sandbox,
}) => {
  const onHome = async () => (await listAttention(portal)).some(({ id }) => id === "partlyDone");
  await desk.register(name);
  await desk.advance(6);
  await cancel(desk, name);
  await sandbox.control("PUT", "/faults", { refuse: true, afterWrites: 1, once: true });
  expect(await uncancel(desk, name)).toMatchObject({ state: "refused", fault: { id: "PARTLY_DONE" } });
  expect([(await desk.domain(name)).graces, await onHome()]).toMatchObject([[{ kind: "pendingRestore" }], true]);
  expect(await uncancel(desk, name)).toMatchObject({ state: "done" });
  expect([(await desk.domain(name)).status, await onHome()]).toEqual(["active", false]);
});

test("a domain's page says when its name servers are under a cancelled domain", async ({ desk, portal }) => {
  const nameServers = [1, 2].map((n) => ({ host: `ns${n}.${name}`, addresses: [`203.0.113.${n}`] }));
  await desk.register(name, { nameServers });
  await desk.register("tui.nz");
  await edit(desk, "tui.nz", { nameServers: hosts("ns1.kea.nz", "ns2.kea.nz") });
  expect((await getDomain(portal, "tui.nz"))!.stoppedHosts).toEqual([]);
  await desk.advance(6);
  await cancel(desk, name);
  expect((await getDomain(portal, "tui.nz"))!.stoppedHosts).toEqual([
    "ns1.kea.nz and ns2.kea.nz may not work, as kea.nz is cancelled.",
  ]);
});
