import { randomUUID } from "node:crypto";
import { expect } from "vitest";
import { Prisma } from "@/lib/platform/database";
import { cacheDomains } from "@/lib/portfolio/domains/cache-domains";
import { getDomain } from "@/lib/portfolio/domains/get-domain";
import { refreshDomain } from "@/lib/portfolio/domains/refresh-domain";
import { ourTimeline } from "@/lib/portfolio/domains/timeline";
import { settleReview } from "@/lib/registry/operations/intervene";
import { openShop } from "@/testing/api";
import { edit, hosts, seenOf } from "@/testing/domain-edits";
import { type Desk, srsTest, staff, test, twoZoneTest } from "@/testing/fixtures";
import { sync } from "@/testing/registry-queue";
import type { TestSandbox } from "@/testing/sandbox";
import { createHost } from "./create-host";
import { deleteHost } from "./delete-host";
import { listHosts, spellUsers } from "./list-hosts";
import { updateHost } from "./update-host";

const [A, B, C] = ["192.0.2.1", "192.0.2.2", "2001:db8::3"];
const [NS1, OUTSIDE] = ["ns1.kea.nz", "ns.example.net"];

const asked = <More>(more: More) => ({ key: randomUUID(), name: "kea.nz", host: NS1, ...more });
const add = (desk: Desk, addresses: string[], more = {}) =>
  createHost(desk.portal, staff, asked({ addresses, ...more }));
const set = (desk: Desk, addresses: string[], more = {}) =>
  updateHost(desk.portal, staff, asked({ addresses, ...more }));
const remove = (desk: Desk, more = {}) => deleteHost(desk.portal, staff, asked(more));
const listed = async ({ portal }: Desk) => listHosts(portal.db, (await getDomain(portal, "kea.nz"))!);

/** On the wire, so that the adapter's word is not taken for it. */
async function atRegistry(sandbox: TestSandbox, name = NS1) {
  const { response } = await sandbox.epp.registrar.send({ type: "host:info", name });
  return response.data?.addresses.map(({ address }) => address);
}

async function hostEntries({ portal }: Desk) {
  const timeline = await ourTimeline(portal, "kea.nz");
  return timeline.flatMap(({ changes }) => changes.filter(({ field }) => field.startsWith("Host"))).reverse();
}

test("a host is made under a domain that is hosted elsewhere, used, edited and deleted", async ({
  desk,
  sandbox,
  rival,
}) => {
  await desk.register("kea.nz", { nameServers: hosts(OUTSIDE, "ns2.example.net") });
  const using = { nameServers: hosts(NS1, OUTSIDE) };
  expect(await desk.register("tui.nz", using)).toMatchObject({
    state: "refused",
    fault: { message: expect.stringContaining(NS1), advice: expect.stringContaining("Hosts, on the page of kea.nz") },
  });
  expect(await desk.charges("tui.nz")).toEqual([]);

  await expect(add(desk, [A], { host: "ns1.tui.nz" })).rejects.toMatchObject({ field: "host" });
  await expect(add(desk, [""])).rejects.toMatchObject({ field: "addresses.0" });
  await expect(add(desk, [A, "300.1.1.1"])).rejects.toMatchObject({ field: "addresses.1" });
  expect(await add(desk, ["2001:DB8:0::3", A], { host: " NS1 " })).toMatchObject({ state: "done" });
  expect(await add(desk, [B])).toMatchObject({ state: "refused", fault: { id: "HOST_EXISTS" } });
  expect(await desk.register("tui.nz", using)).toMatchObject({ state: "done" });
  expect(await listed(desk)).toMatchObject([
    { host: NS1, addresses: [A, C], usedBy: { count: 1, domains: [{ name: "tui.nz" }] } },
  ]);
  expect((await desk.domain("kea.nz")).nameServers).toEqual(hosts(OUTSIDE, "ns2.example.net"));

  expect(await set(desk, [B], { seen: [C, A] })).toMatchObject({ state: "done" });
  for (const stale of [await set(desk, [A], { seen: [A, C] }), await remove(desk, { seen: [A, C] })]) {
    expect(stale).toMatchObject({ fault: { id: "CHANGED_MEANWHILE", message: expect.stringContaining(`has ${B}`) } });
  }
  expect((await remove(desk)).fault?.message).toBe("ns1.kea.nz is a name server of tui.nz.");
  await edit(desk, "tui.nz", { nameServers: [] });
  await rival.register("moa.nz", using);
  expect(await remove(desk)).toMatchObject({ state: "refused", fault: { id: "HOST_IN_USE" } });
  expect(await atRegistry(sandbox)).toEqual([B]);

  await rival.update("moa.nz", { nameServers: [] });
  expect(await remove(desk, { seen: [B] })).toMatchObject({ state: "done" });
  expect([await atRegistry(sandbox), await listed(desk)]).toEqual([undefined, []]);
  expect(await set(desk, [A])).toMatchObject({ state: "refused", fault: { id: "NO_SUCH_HOST" } });
  expect((await hostEntries(desk)).map(({ before, after }) => [before, after])).toEqual([
    [null, `${A}\n${C}`],
    [`${A}\n${C}`, B],
    [B, null],
  ]);
});

test.for(["loseReply", "loseRequest"])(
  "each write is made once, through %s and a repeated key",
  async (fault, { desk, sandbox }) => {
    await desk.register("kea.nz");
    const steps = [
      [(key: string) => add(desk, [A], { key }), [A]],
      [(key: string) => set(desk, [B, C], { key, seen: [A] }), [B, C]],
      [(key: string) => remove(desk, { key, seen: [B, C] }), undefined],
    ] as const;
    for (const [write, addresses] of steps) {
      const key = randomUUID();
      await sandbox.control("PUT", "/faults", { [fault]: true, once: true });
      const first = await write(key);
      expect(first.state).toBe("unknown");
      expect((await write(key)).id).toBe(first.id);
      await desk.work();
      expect(await write(key)).toMatchObject({ id: first.id, state: "done", fault: null });
      expect(await atRegistry(sandbox)).toEqual(addresses);
      expect((await listed(desk))[0]?.addresses).toEqual(addresses);
    }
    expect(await hostEntries(desk)).toHaveLength(3);
  },
);

test("glue is one thing, whether it is edited as a host or as a name server", async ({ desk, sandbox, us }) => {
  await desk.register("kea.nz");
  await add(desk, [A]);
  await us.do({ type: "updateHost", name: "kea.nz", host: NS1, addresses: [A, C] });
  const adopt = () => edit(desk, "kea.nz", { nameServers: hosts(NS1, OUTSIDE) });
  expect(await adopt()).toMatchObject({ state: "refused", fault: { id: "CHANGED_MEANWHILE" } });
  expect(await adopt()).toMatchObject({ state: "done" });
  expect(await atRegistry(sandbox)).toEqual([A, C]);

  const seen = await seenOf(desk, "kea.nz");
  await set(desk, [B]);
  expect((await desk.domain("kea.nz")).nameServers).toContainEqual({ host: NS1, addresses: [B] });
  const nameServers = [{ host: NS1, addresses: [A] }, { host: OUTSIDE }];
  expect(await edit(desk, "kea.nz", { nameServers, seen })).toMatchObject({ fault: { id: "CHANGED_MEANWHILE" } });
  await edit(desk, "kea.nz", { nameServers });
  expect(await listed(desk)).toMatchObject([{ addresses: [A], usedBy: { count: 1, domains: [{ name: "kea.nz" }] } }]);
  expect((await remove(desk)).fault?.message).toBe("ns1.kea.nz is a name server of kea.nz.");

  await us.update("kea.nz", { clientLocks: ["update"] });
  expect(await set(desk, [B])).toMatchObject({ state: "refused", fault: { id: "CLIENT_LOCKED" } });
  await expect(add(desk, [B], { host: "ns2" })).rejects.toThrow("edit lock");
  expect(await atRegistry(sandbox)).toEqual([A]);
});

test("reads and syncs find hosts that were made behind our back", async ({ portal, desk, us }) => {
  await desk.register("kea.nz");
  await us.do({ type: "createHost", name: "kea.nz", host: NS1, addresses: [A] });
  // As a row is before its first read with hosts.
  await portal.db.domain.updateMany({ data: { hosts: Prisma.DbNull } });
  await sync(portal);
  expect([await listed(desk), await hostEntries(desk)]).toMatchObject([[{ host: NS1, addresses: [A] }], []]);

  await us.do({ type: "updateHost", name: "kea.nz", host: NS1, addresses: [B] });
  await sync(portal);
  expect(await hostEntries(desk)).toEqual([{ field: "Hosts", before: `${NS1} (${A})`, after: `${NS1} (${B})` }]);
  await us.do({ type: "deleteHost", name: "kea.nz", host: NS1 });
  await refreshDomain(portal, staff, { name: "kea.nz" });
  expect(await listed(desk)).toEqual([]);
});

test("writes wait for a host that is in doubt, and staff cannot mark it done against the registry", async ({
  portal,
  desk,
  sandbox,
  us,
}) => {
  for (const name of ["kea.nz", "tui.nz"]) await desk.register(name);
  await sandbox.control("PUT", "/faults", { loseRequest: true, once: true });
  const { id: operationId } = await add(desk, [A]);
  await portal.db.operation.update({ where: { id: operationId }, data: { state: "review" } });
  const nameServers = hosts(NS1, OUTSIDE);
  const later = [
    await set(desk, [B]),
    await edit(desk, "tui.nz", { nameServers }),
    await desk.register("moa.nz", { nameServers }),
  ];
  await desk.work();
  const states = async () => (await Promise.all(later.map((each) => desk.operation(each)))).map(({ state }) => state);
  expect(await states()).toEqual(["queued", "queued", "queued"]);

  const markDone = () => settleReview(portal, staff, { operationId, decision: "done", note: "I looked." });
  await expect(markDone()).rejects.toThrow("there is no such host");
  await us.do({ type: "createHost", name: "kea.nz", host: NS1, addresses: [C] });
  await expect(markDone()).rejects.toThrow("the host has other addresses");
  await us.do({ type: "updateHost", name: "kea.nz", host: NS1, addresses: [A] });
  expect(await markDone()).toMatchObject({ state: "done" });
  await desk.work();
  expect([await states(), await atRegistry(sandbox)]).toEqual([["done", "done", "done"], [B]]);
});

test("counting a host's users stops at a thousand, and hides none of another host's", async ({
  portal,
  desk,
  clock,
}) => {
  await desk.register("kea.nz");
  for (const host of ["ns1", "ns2", "a.ns2.kea.nz"]) await add(desk, [A], { host });
  const { connectionId } = await desk.domain("kea.nz");
  const rest = { registeredAt: clock.now, expiresAt: clock.now, delegated: true, contacts: {}, dsRecords: [] };
  const using = (name: string, host: string) => ({
    ...rest,
    name,
    status: "active" as const,
    nameServers: hosts(host),
  });
  const many = Array.from({ length: 1_200 }, (_, at) => using(`name-${at}.nz`, NS1));
  await cacheDomains(portal.db, connectionId, [...many, using("tui.nz", "a.ns2.kea.nz")], { askedAt: clock.now });
  expect((await listed(desk)).map(({ host, usedBy }) => [host, spellUsers(usedBy)])).toEqual([
    ["a.ns2.kea.nz", "tui.nz"],
    [NS1, expect.stringMatching(/^name-.* and at least 990 other domains$/)],
    ["ns2.kea.nz", ""],
  ]);
});

twoZoneTest("a shop manages hosts, and rules that an earlier release stored allow it", async ({ portal, desk }) => {
  await portal.db.$executeRaw`UPDATE "Zone" SET published = published #- '{can,manageHosts}'`;
  const shop = await openShop(portal);
  const loopback = [expect.stringContaining("127.0.0.1 is a loopback address")];
  const [path, host] = ["/domains/kōwhai.nz/hosts", "ns1.xn--kwhai-g9a.nz"];
  await desk.register("kōwhai.nz");
  expect((await shop.get("/zones")).body.results).toMatchObject([{ manageHosts: true }, { manageHosts: true }]);

  const made = await shop.post(path, { host: "ns1.kōwhai.nz", addresses: ["127.0.0.1"] });
  expect(made).toMatchObject({ status: 200, body: { state: "done", kind: "host.create", warnings: loopback } });
  expect((await shop.get(path)).body.results).toMatchObject([{ host, warnings: loopback, usedBy: { count: 0 } }]);
  const mended = await shop.send("PATCH", `${path}/${host}`, { addresses: ["202.46.190.130"] });
  expect([mended.body.state, mended.body.warnings]).toEqual(["done", undefined]);
  expect((await shop.get(`${path}/ns1`)).body).toMatchObject({ host, addresses: ["202.46.190.130"] });
  expect((await shop.send("DELETE", `${path}/${host}`, { seen: ["127.0.0.1"] })).status).toBe(422);
  const reader = await openShop(portal, "readOnly", { name: "Reader" });
  expect((await reader.send("DELETE", `${path}/${host}`)).status).toBe(403);
  expect((await shop.send("DELETE", `${path}/${host}`)).status).toBe(200);
  expect((await shop.get(`${path}/${host}`)).status).toBe(404);
  expect((await shop.post("/domains/moa.nz/hosts", { host: "ns1", addresses: [A] })).status).toBe(404);
});

srsTest("over the SRS glue is set with the name servers, and is warned of there", async ({ portal, desk }) => {
  const shop = await openShop(portal);
  await desk.register("kea.nz");
  await expect(add(desk, [A])).rejects.toThrow("Set glue in the name servers of kea.nz.");
  const { body } = await shop.send("PATCH", "/domains/kea.nz", {
    nameServers: [{ host: NS1, addresses: ["10.0.0.1"] }],
  });
  expect(body).toMatchObject({ state: "done", warnings: [expect.stringContaining("a private address")] });
  expect((await shop.get("/domains/kea.nz/hosts")).body.results).toMatchObject([
    { host: NS1, addresses: ["10.0.0.1"], usedBy: { count: 1, names: ["kea.nz"] } },
  ]);
});
