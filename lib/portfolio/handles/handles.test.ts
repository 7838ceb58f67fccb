import { randomUUID } from "node:crypto";
import { expect } from "vitest";
import { listAuditEntries } from "@/lib/office/audit/list-audit-entries";
import { toJson } from "@/lib/platform/database";
import { planRegistration, registrationInput } from "@/lib/portfolio/domains/register-domain";
import type { Portal } from "@/lib/registry/operations/portal";
import { queue } from "@/lib/registry/operations/queue";
import { handleEdit } from "@/testing/edits";
import { customerDetails, onEachProtocol, staff, test } from "@/testing/fixtures";
import { type SandboxAccount } from "@/testing/sandbox-account";
import { addHandle, handleInput } from "./add-handle";
import { deleteHandle } from "./delete-handle";
import { editHandle } from "./edit-handle";
import { getHandle } from "./get-handle";
import { listTouchedDomains } from "./handle-use";
import { listHandles } from "./list-handles";

const address = { ...customerDetails.address, line2: "Kamo", region: "Northland" };
const full = { ...customerDetails, fax: "09 555 0101", address };
const using = (handleId: string) => ({ use: "handle", handleId }) as const;

async function add(portal: Portal, handleId: string, contact: object = full, privacy = false) {
  await addHandle(portal, staff, handleInput.parse({ key: randomUUID(), handleId, contact, privacy }));
  return (await getHandle(portal, handleId))!;
}

const atRegistry = async (us: SandboxAccount, handleId: string) => (await us.handle(handleId))?.contact;

onEachProtocol((test, protocol) => {
  test("blank fields are left out of a new handle, and leading zeros stay", async ({ portal, us }) => {
    const blanks = { ...full, fax: " ", address: { ...address, line2: "", region: "" } };
    await add(portal, "00042", blanks);
    const { sealedRequest } = await portal.db.evidence.findFirstOrThrow();
    const request = portal.secrets.open(sealedRequest);
    expect(request).toContain({ epp: "contact:create", srs: "HandleCreate" }[protocol]);
    expect(request).not.toMatch(
      { epp: /:street.*:street.*:street|:sp\b|:fax/s, srs: /Address2|Province|<Fax/ }[protocol],
    );
    expect(await atRegistry(us, "00042")).toMatchObject({ name: "Tāne Whārangi", address: { postcode: "0110" } });

    await expect(add(portal, "00042")).rejects.toMatchObject({ field: "handleId" });
    await expect(add(portal, "a*")).rejects.toThrow("3 to 16");
    expect((await listHandles(portal, { q: "wharangi", privacy: "public" })).rows).toMatchObject([{ domains: 0 }]);
    expect((await listHandles(portal, { privacy: "private" })).total).toBe(0);
  });

  test("after an edit the cache is as the registry has it, for a locked domain too", async ({
    portal,
    desk,
    us,
    sandbox,
    clock,
  }) => {
    const isPrivate = protocol === "srs";
    await add(portal, "TANE", full, isPrivate);
    await desk.register("kōwhai.nz", { contacts: { registrant: using("TANE") } });
    await desk.register("tech.nz", { contacts: { technical: using("TANE") } });
    await desk.register("locked.nz", { contacts: { registrant: using("TANE") } });
    await sandbox.control("POST", "/registry/lock", { name: "locked.nz", locked: true });
    await portal.db.domain.update({ where: { name: "locked.nz" }, data: { lockedAt: clock.now } });
    const locked = await desk.domain("locked.nz");
    const handle = (await getHandle(portal, "TANE"))!;
    // The SRS copies a handle's details onto its domains. Over EPP they only point at it, and a lock does not cover it.
    const { reached, ...use } = {
      epp: { locked: 0, registrant: 2, admin: 2, technical: 3, reached: ["kōwhai.nz", "locked.nz", "tech.nz"] },
      srs: { locked: 1, registrant: 1, admin: 1, technical: 1, reached: ["kōwhai.nz", "tech.nz"] },
    }[protocol];
    expect(handle.use).toEqual({ domains: 3, ...use, examples: reached });
    const { rows } = await listTouchedDomains(portal.db, handle, {});
    const filled = { epp: "registrant,admin,technical", srs: "registrant,admin" }[protocol];
    expect(rows.map(({ roles }) => roles.join())).toEqual([filled, filled, "technical"]);
    expect((await listHandles(portal, { q: "TANE tane@", customer: "none" })).rows).toMatchObject([{ domains: 3 }]);

    clock.pass(5);
    const typed = { name: "Mere Example", fax: "", address: { line2: "", region: "" } };
    await expect(editHandle(portal, staff, handleEdit(handle, typed))).rejects.toMatchObject({
      field: "newRegistrant",
    });
    const edit = handleEdit(handle, typed, { newRegistrant: true });
    const done = await editHandle(portal, staff, edit);
    expect(done.state).toBe("done");
    expect((await editHandle(portal, staff, edit)).id).toBe(done.id);

    const held = (await atRegistry(us, "TANE"))!;
    expect([held.name, held.privacy, held.address?.postcode]).toEqual(["Mere Example", isPrivate, "0110"]);
    expect([held.fax, held.address?.line2, held.address?.region].filter(Boolean)).toEqual([]);
    const records = await (await portal.registries.get(handle.connectionId)).readDomains(rows.map(({ name }) => name));
    expect(records.size).toBe(3);
    for (const [name, { contacts }] of records)
      expect((await desk.domain(name)).contacts, name).toEqual(toJson(contacts));
    if (protocol === "srs") expect(await desk.domain("locked.nz")).toEqual(locked);
    const logged = await listAuditEntries(portal, { kind: "domain.handle" });
    expect(logged.rows.map(({ about }) => about.label).sort()).toEqual(reached);
  });

  test("an edit keeps what was changed at the registry, and what a form would refuse", async ({
    portal,
    us,
    clock,
  }) => {
    const opened = await add(portal, "TANE");
    const phone = {
      countryCode: "64",
      ...{ epp: { areaCode: "", localNumber: "12" }, srs: { areaCode: "9", localNumber: "ask for Tāne" } }[protocol],
    };
    const privacy = protocol === "srs";
    await us.do({ type: "updateHandle", handleId: "TANE", contact: { ...opened.contact, phone, privacy } });
    clock.pass(1);

    const typed = { email: "new@example.com" };
    await expect(editHandle(portal, staff, handleEdit(opened, typed))).rejects.toThrow("Somebody changed this");
    await editHandle(portal, staff, handleEdit(opened, typed, { anyway: true }));
    await editHandle(portal, staff, handleEdit((await getHandle(portal, "TANE"))!, { address: { city: "Kaitaia" } }));
    expect(await atRegistry(us, "TANE")).toMatchObject({
      email: typed.email,
      privacy,
      phone,
      address: { city: "Kaitaia" },
    });
  });
});

test("an edit outlasts a registry that is down, and no second edit can undo it", async ({
  portal,
  desk,
  us,
  sandbox,
}) => {
  const handle = await add(portal, "TANE");
  await sandbox.control("PUT", "/faults", { down: true });
  expect((await editHandle(portal, staff, handleEdit(handle, { email: "new@example.com" }))).open).toBe(true);
  await expect(editHandle(portal, staff, handleEdit(handle, { fax: "" }))).rejects.toThrow("on its way");
  await sandbox.control("PUT", "/faults", {});
  await desk.work();
  expect((await atRegistry(us, "TANE"))?.email).toBe("new@example.com");
});

onEachProtocol((test, protocol) => {
  test("a handle is deleted only when nothing uses it, here or at the registry", async ({ portal, desk, us }) => {
    const remove = async (handleId: string) =>
      deleteHandle(portal, staff, { key: randomUUID(), id: (await getHandle(portal, handleId))!.id });
    for (const handleId of ["USED", "UNSEEN", "WANTED", "SPARE", "SWEPT"]) await add(portal, handleId);
    await desk.register("kea.nz", { contacts: { admin: using("USED") } });
    await us.register("tui.nz", { registrant: "UNSEEN" });
    await us.deleteHandle("SWEPT");
    const customerId = (await desk.customer()).id;
    const input = registrationInput.parse({
      key: "k",
      name: "moa.nz",
      customerId,
      termMonths: 12,
      contacts: { registrant: using("WANTED") },
    });
    await queue(portal, { actor: staff, key: "k", request: {} }, (draft) => planRegistration(draft, input));

    await expect(remove("USED")).rejects.toThrow("still a contact of a domain");
    await expect(remove("WANTED")).rejects.toThrow("Register moa.nz");
    expect(await remove("UNSEEN")).toMatchObject({
      state: "refused",
      fault: { id: { epp: "EPP_2305", srs: "HANDLE_IN_USE" }[protocol] },
    });
    expect((await remove("SPARE")).state).toBe("done");
    await remove("SWEPT");
    expect(await atRegistry(us, "SPARE")).toBeUndefined();
    const left = await listHandles(portal, { customer: "none" });
    expect(left.rows.map(({ handleId }) => handleId)).toEqual(["UNSEEN", "USED", "WANTED"]);
  });
});
