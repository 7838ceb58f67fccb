import { expect } from "vitest";
import { whyFrozen } from "@/lib/channels/registrants/own-domains";
import { sendReminders } from "@/lib/channels/registrants/send-reminders";
import { addDays } from "@/lib/platform/calendar";
import { listAttention } from "@/lib/runtime/home/list-attention";
import { openShop } from "@/testing/api";
import { BulkDesk } from "@/testing/bulk";
import { cancel, edit, hosts } from "@/testing/domain-edits";
import { test } from "@/testing/epp-desk";
import { never, onEachProtocol } from "@/testing/fixtures";
import { deliverMail } from "@/testing/mail";
import { inbox, poll, sync } from "@/testing/registry-queue";
import { checkNames } from "./check-names";
import { typedDomain } from "./get-domain";
import { ourTimeline } from "./timeline";

const nameServers = hosts("ns1.example.net", "ns2.example.net");

test("a held and banned name says so everywhere, until the registry lifts it", async ({ portal, desk, sandbox }) => {
  const name = "kea.nz";
  await desk.register(name, { nameServers });
  await desk.register("tui.nz");
  const add = ["serverHold", "serverTransferProhibited", "serverDeleteProhibited", "serverRenewProhibited"];
  await sandbox.control("POST", "/registry/statuses", { name, add, reason: "Holder’s details <not> verified" });
  await poll(portal);

  const shop = await openShop(portal);
  expect((await shop.get(`/domains/${name}`)).body).toMatchObject({
    delegated: false,
    delegationWanted: true,
    lockedAt: null,
    registryBans: ["hold", "transfer", "delete", "renew"],
    registryBanNotes: [
      expect.stringContaining("website and email do not work"),
      "The registry does not let it be transferred, cancelled or renewed.",
      "Holder’s details <not> verified",
    ],
  });
  const totals = ["any", "hold", "update"].map(async (ban) => (await shop.get(`/domains?ban=${ban}`)).body.total);
  expect(await Promise.all(totals)).toEqual([1, 1, 0]);
  expect(await inbox(portal)).toMatchObject([{ title: "kea.nz was put on hold by the registry", needsPerson: true }]);
  expect((await ourTimeline(portal, name))[0]?.changes).toContainEqual({
    field: "Registry’s restrictions",
    before: null,
    after: "On hold, No transfer, No cancelling, No renewal",
  });
  expect(await listAttention(portal)).toContainEqual(
    expect.objectContaining({ tone: "danger", title: "1 domain is on hold at the registry" }),
  );

  await expect(desk.renew(name)).rejects.toThrow("locked kea.nz against being renewed");
  await expect(cancel(desk, name)).rejects.toThrow("locked kea.nz against being cancelled");
  expect(whyFrozen(typedDomain(await desk.domain(name)), "renew")).toContain("against being renewed");
  // Edits are not banned, and one neither lifts the hold nor turns it into a hold of ours.
  expect(await edit(desk, name, { privacy: true })).toMatchObject({ state: "done" });
  expect(await desk.domain(name)).toMatchObject({ delegated: true, registryBans: expect.arrayContaining(["hold"]) });

  await portal.db.domain.update({ where: { name }, data: { expiresAt: addDays(desk.clock.now, 20) } });
  await sendReminders(portal, never);
  const [{ text } = { text: "" }] = await deliverMail(portal, sandbox);
  expect(text.replace(/\s+/g, " ")).toMatch(/has it on hold.*stopped us from renewing it/);
  expect(text).not.toContain("It will renew");

  await sandbox.control("POST", "/registry/statuses", { name, remove: add });
  expect((await sync(portal)).found).toEqual(["kea.nz changed"]);
  expect(await desk.domain(name)).toMatchObject({ registryBans: [], banReasons: [] });
  expect(await desk.renew(name)).toMatchObject({ state: "done" });
});

test("a ban stops only what it names, even one that we have not heard of", async ({ desk, sandbox, epp, us }) => {
  const ban = (name: string, status: string) => sandbox.control("POST", "/registry/statuses", { name, add: [status] });
  await desk.register("kea.nz");
  await desk.register("tui.nz");
  await ban("kea.nz", "serverUpdateProhibited");
  await ban("tui.nz", "serverRenewProhibited");

  const refused = { state: "refused", fault: { id: "DOMAIN_LOCKED" } };
  expect(await edit(desk, "kea.nz", { nameServers })).toMatchObject(refused);
  await expect(edit(desk, "kea.nz", { clientLocks: ["delete"] })).rejects.toThrow("against being edited");
  expect(await desk.renew("tui.nz")).toMatchObject(refused);
  const bulk = new BulkDesk(desk, us);
  const job = await bulk.preview({ type: "renew", termMonths: 12 }, ["kea.nz", "tui.nz"]);
  await bulk.run(job);
  expect(await bulk.lines(job)).toEqual([
    "kea.nz done",
    expect.stringContaining("tui.nz skipped: The registry has locked it against being renewed"),
  ]);
  await epp.expectMonths({ "kea.nz": 24, "tui.nz": 12 });

  const codes = { barred: await epp.atRival("barred.nz"), free: await epp.atRival("free.nz") };
  await ban("barred.nz", "serverTransferProhibited");
  await ban("free.nz", "serverUpdateProhibited");
  await expect(epp.transfer("barred.nz", codes.barred)).rejects.toThrow("locked by the registry, and cannot move");
  expect(await epp.transfer("free.nz", codes.free)).toMatchObject({ state: "done" });
});

onEachProtocol((test) => {
  test("a lock is every ban but the hold", async ({ portal, desk, sandbox }) => {
    await desk.register("kea.nz");
    await sandbox.control("POST", "/registry/lock", { name: "kea.nz", locked: true });
    await poll(portal);
    expect((await desk.domain("kea.nz")).registryBans).toEqual(["transfer", "update", "delete", "renew"]);
  });

  test("a moderated name is not simply available, and its refusal says why", async ({ portal, desk }) => {
    const [checked] = await checkNames(portal, ["foo.govt.nz"]);
    expect(checked).toMatchObject({ status: "moderated", reason: expect.stringContaining(".govt.nz is moderated") });
    const { body } = await (await openShop(portal)).get("/availability?name=foo.govt.nz");
    expect(body.results).toMatchObject([{ available: false, status: "moderated", reason: checked?.reason }]);
    const { state, fault } = await desk.register("foo.govt.nz");
    expect([state, fault?.message]).toEqual(["refused", expect.stringContaining("moderated")]);
    expect(await desk.charges()).toEqual([]);
  });
});
