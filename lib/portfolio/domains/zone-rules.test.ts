import { randomUUID } from "node:crypto";
import { expect } from "vitest";
import { toJson } from "@/lib/platform/database";
import { takeIssuedCode } from "@/lib/registry/operations/take-issued-code";
import { servedZones } from "@/lib/registry/zones/served-zones";
import { BulkDesk } from "@/testing/bulk";
import { cancel, edit, hosts, uncancel } from "@/testing/domain-edits";
import { test } from "@/testing/epp-desk";
import { customerDetails, staff } from "@/testing/fixtures";
import { importFile } from "@/testing/imports";
import { inbox } from "@/testing/registry-queue";
import { TransferVisitor } from "@/testing/transfer-visitor";
import { issueTransferCode } from "./issue-transfer-code";
import { quoteRenewal } from "./quote-terms";
import { refreshDomain } from "./refresh-domain";
import { quoteRestoration } from "./restore-domain";

const name = "xn--kwhai-g9a.co.nz";

test("a .nz domain on IRS: years, stand-ins, privacy of its own, locks and a code that we make", async ({
  portal,
  desk,
  epp,
  sandbox,
  logged,
}) => {
  await expect(desk.register(name, { termMonths: 6 })).rejects.toMatchObject({ field: "termMonths" });
  await expect(desk.register(name, { nameServers: hosts("ns1.example.net") })).rejects.toThrow(
    "at least 2 name servers",
  );
  await desk.register(name, { privacy: true });
  const issued = await issueTransferCode(portal, staff, { key: randomUUID(), name });
  const { code } = await takeIssuedCode(portal, staff, { operationId: issued.id });
  expect(code).toMatch(/^[A-Za-z0-9]{16}$/);
  const standIns = (holder: string) => ({
    registrant: { name: holder, privacy: false },
    admin: { name: holder, isDefault: true },
    technical: { name: holder, isDefault: true },
  });
  expect(await desk.domain(name)).toMatchObject({ privacy: true, contacts: standIns(customerDetails.name) });

  const contact = { ...customerDetails, name: "Mere Kōwhai" };
  await edit(desk, name, { contacts: { registrant: { use: "details", contact } } });
  await refreshDomain(portal, staff, { name });
  expect(await desk.domain(name)).toMatchObject({ privacy: true, contacts: standIns("Mere Kōwhai") });

  const nameServers = hosts("ns1.example.net", "ns2.example.net");
  await edit(desk, name, { clientLocks: ["update", "delete", "renew"], privacy: false });
  await expect(edit(desk, name, { nameServers })).rejects.toThrow("edit lock is on");
  await expect(issueTransferCode(portal, staff, { key: randomUUID(), name })).rejects.toThrow("edit lock is on");
  await expect(cancel(desk, name)).rejects.toThrow("cancellation lock is on");
  // As if another tool had set it, so that only the look before sending can know.
  await portal.db.domain.updateMany({ data: { clientLocks: [] } });
  expect(await desk.renew(name)).toMatchObject({ state: "refused", fault: { id: "CLIENT_LOCKED" } });
  expect(await edit(desk, name, { nameServers, clientLocks: ["transfer"] })).toMatchObject({
    state: "done",
    fault: null,
  });
  expect(await desk.domain(name)).toMatchObject({ nameServers, privacy: false, clientLocks: ["transfer"] });

  const theirs = await epp.atRival("hoiho.co.nz");
  expect(await epp.transfer("hoiho.co.nz", code)).toMatchObject({ state: "refused", fault: { cause: "wrongCode" } });
  await expect(epp.transfer("hoiho.co.nz", "ab&c<1234567890x")).rejects.toMatchObject({ field: "udai" });
  expect(await epp.transfer("hoiho.co.nz", ` ${theirs} `)).toMatchObject({ state: "done" });
  await epp.catchUp();
  const { customerId, handleIds } = await desk.domain("hoiho.co.nz");
  const copies = await portal.db.handle.findMany({ where: { handleId: { in: handleIds } } });
  expect(copies).toMatchObject([{ customerId, contact: { name: "Tīeke Tours Ltd" } }]);
  await epp.expectMonths({ [name]: 12 });

  for (const locked of [true, false]) {
    await sandbox.control("POST", "/registry/lock", { name, locked });
    await epp.catchUp();
    expect((await inbox(portal)).at(-1)).toMatchObject({ kind: locked ? "locked" : "unlocked", domainNames: [name] });
  }
  for (const secret of [code, theirs]) expect(logged.join("")).not.toContain(secret);
});

test("cancelling refunds what the registry does, and restoring charges what it adds", async ({
  portal,
  desk,
  epp,
  sandbox,
}) => {
  for (const each of ["new.co.nz", "renewed.co.nz", "expired.co.nz", "gone.example"]) await desk.register(each);
  await cancel(desk, "new.co.nz");
  expect((await desk.domain("new.co.nz")).status).toBe("released");
  const pass = async (days: number) => {
    desk.clock.pass(days * 86_400);
    await desk.advance(1);
    await epp.catchUp();
  };

  await pass(320);
  await desk.renew("renewed.co.nz", { termMonths: 24 });
  await sandbox.control("PUT", "/faults", { loseReply: true, once: true });
  for (const each of ["renewed.co.nz", "expired.co.nz", "gone.example"]) await cancel(desk, each);
  await epp.catchUp();
  await expect(desk.renew("renewed.co.nz")).rejects.toThrow("Uncancel it first");
  await expect(issueTransferCode(portal, staff, { key: randomUUID(), name: "renewed.co.nz" })).rejects.toThrow(
    "is cancelled",
  );
  expect(await uncancel(desk, "renewed.co.nz")).toMatchObject({ state: "done" });
  await epp.expectMonths({ "renewed.co.nz": 12, "expired.co.nz": 12, "gone.example": 12 });

  await pass(31);
  await expect(uncancel(desk, "gone.example")).rejects.toThrow("time for restoring is over");

  await pass(20);
  expect((await desk.domain("gone.example")).status).toBe("released");
  expect((await quoteRenewal(portal, "renewed.co.nz")).recent).toMatchObject({ automatic: true, termMonths: 12 });
  const { catchUp } = await quoteRestoration(portal, "expired.co.nz");
  expect(catchUp).toMatchObject({ termMonths: 12, price: { totalCents: 4_600 } });
  await sandbox.control("PUT", "/faults", { loseReply: true, once: true });
  await uncancel(desk, "expired.co.nz");
  await pass(1);
  expect(await desk.domain("expired.co.nz")).toMatchObject({ status: "active", expiresAt: catchUp!.expiresAt });
  await epp.expectMonths({ "renewed.co.nz": 24, "expired.co.nz": 24, "gone.example": 12 });
});

test("bulk work and imports follow each row's own zone", async ({ portal, desk, epp, us }) => {
  const bulk = new BulkDesk(desk, us);
  const { id: customerId } = await desk.customer({ key: "default" });
  const asked = ["kea.co.nz", "kea.example", "ab.example", "1234.example", "whois.example", "premium-kea.example"];
  const registration = await bulk.preview({ type: "register", termMonths: 24, customerId, nameServers: [] }, asked);
  await bulk.run(registration);
  expect(await bulk.lines(registration)).toEqual([
    "kea.co.nz done",
    "kea.example done",
    ...["at least 3", "At least one letter", "does not allow", "premium name"].map((why) =>
      expect.stringContaining(why),
    ),
  ]);
  const lines = async (action: Parameters<BulkDesk["preview"]>[0]) => {
    const job = await bulk.preview(action, asked.slice(0, 2));
    await bulk.run(job);
    return bulk.lines(job);
  };
  expect(await lines({ type: "privacy", turn: "on" })).toEqual([
    "kea.co.nz done",
    expect.stringContaining("no privacy"),
  ]);
  expect(await lines({ type: "renew", termMonths: 72 })).toEqual([
    "kea.co.nz done",
    expect.stringContaining("skipped"),
  ]);

  const file = ["Domain,Auth Code,E-mail"];
  for (const each of ["tui.nz", "tui.example", "ruru.example"])
    file.push(`${each},"${await epp.atRival(each)}",tane@example.com`);
  const { rows } = await importFile(portal, file.join("\n"));
  expect(rows.map(({ detail }) => /waits for/.test(detail ?? ""))).toEqual([false, true, true]);
  await epp.rivalAnswers("tui.example", "approve");
  await epp.rivalAnswers("ruru.example", "reject");
  await epp.catchUp();
  expect(
    await portal.db.bulkRow.findMany({
      where: { name: { in: ["tui.example", "ruru.example"] } },
      orderBy: { name: "asc" },
    }),
  ).toMatchObject([
    { state: "failed", message: "The transfer was rejected, and nothing was charged." },
    { state: "done", message: null },
  ]);
  await epp.expectMonths({ "kea.co.nz": 96, "kea.example": 24, "tui.example": 12 });
});

test("what a zone lacks is refused before it reaches the journal", async ({ portal, desk, sandbox }) => {
  await desk.register("kea.example");
  const { policy } = (await servedZones(portal.db)).find(({ policy }) => policy.zone === "example")!;
  const bare = {
    ...policy,
    contacts: { ...policy.contacts, roles: ["registrant", "technical"], text: "ascii" },
    ds: { ...policy.ds, max: 0 },
    transferCode: { ...policy.transferCode, length: 0 },
  };
  await portal.db.zone.update({ where: { name: "example" }, data: { published: toJson(bare) } });
  const queued = await portal.db.operation.count();

  await expect(desk.register("tui.example")).rejects.toMatchObject({ field: "contacts.registrant.use" });
  const contact = { ...customerDetails, name: "Tane" };
  await expect(
    desk.register("tui.example", { contacts: { registrant: { use: "details", contact } } }),
  ).rejects.toMatchObject({
    field: "contacts.registrant.contact.address.city",
    message: expect.stringContaining("cannot hold the “ā” in “Whangārei”"),
  });
  await expect(edit(desk, "kea.example", { contacts: { admin: { use: "customer" } } })).rejects.toThrow(
    "no admin contact",
  );
  await expect(edit(desk, "kea.example", { privacy: true })).rejects.toThrow("no privacy option");
  const dsRecords = [{ keyTag: 1, algorithm: 13, digestType: 2, digest: "AB".repeat(32) }];
  await expect(edit(desk, "kea.example", { dsRecords })).rejects.toThrow("takes no DS records");
  await expect(issueTransferCode(portal, staff, { key: randomUUID(), name: "kea.example" })).rejects.toThrow(
    "no transfer codes",
  );
  const errors = await new TransferVisitor(desk, sandbox, "192.0.2.1").enter(["tui.example", "Anything0Anythin"]);
  expect(errors).toEqual({ "name.0": expect.stringContaining("cannot be moved from this page") });
  expect(await portal.db.operation.count()).toBe(queued);
});
