import { randomUUID } from "node:crypto";
import { expect } from "vitest";
import { typedDomain } from "@/lib/portfolio/domains/get-domain";
import { issueTransferCode, transferCodeInput } from "@/lib/portfolio/domains/issue-transfer-code";
import type { Portal } from "@/lib/registry/operations/portal";
import { cancel, edit, hosts, uncancel } from "@/testing/domain-edits";
import { customerDetails, type Desk, onEachProtocol, staff, test } from "@/testing/fixtures";
import { deliverMail } from "@/testing/mail";
import * as edits from "./edit-own-domain";
import { followChanges } from "./follow-changes";
import { listOwnDomains, requireOwnDomain, showContacts } from "./own-domains";
import { issueOwnCode, readOwnCode } from "./own-transfer-code";
import { chooseOwnAtExpiry, ownAtExpiryInput, ownRenewalInput, renewOwnDomain } from "./renew-own-domain";
import type { Registrant } from "./sessions";
import { tidySelfService } from "./tidy-self-service";

type Form = Record<string, unknown>;

/** Every change that a registrant can ask for, each with a form that is good unless `form` spoils it. */
function changesBy(portal: Portal, who: Registrant) {
  const by =
    <Input, Result>(
      schema: { parse(form: unknown): Input },
      run: (portal: Portal, who: Registrant, input: Input) => Promise<Result>,
      usual: Form,
    ) =>
    (name: string, form: Form = {}) =>
      run(portal, who, schema.parse({ key: randomUUID(), name, ...usual, ...form }));
  const contact = { ...customerDetails, email: "new@example.com" };
  return {
    nameServers: by(edits.ownNameServersInput, edits.changeOwnNameServers, {
      nameServers: "ns1.example.net\nns2.example.net",
    }),
    contact: by(edits.ownContactInput, edits.changeOwnContact, { role: "registrant", contact }),
    removeContact: by(edits.ownContactRemovalInput, edits.removeOwnContact, { role: "technical" }),
    privacy: by(edits.ownPrivacyInput, edits.changeOwnPrivacy, { privacy: "on" }),
    renew: by(ownRenewalInput, renewOwnDomain, { termMonths: "12:4600", currentExpiry: "2028-03-09T23:00:00.000Z" }),
    atExpiry: by(ownAtExpiryInput, chooseOwnAtExpiry, { atExpiry: "cancel" }),
    code: by(transferCodeInput, issueOwnCode, {}),
  };
}

async function holder(desk: Desk, name: string, email = customerDetails.email) {
  const { id } = await desk.customer({ email });
  await desk.register(name, { customerId: id });
  await desk.work();
  const who = { email, customerIds: [id] };
  return { who, ...changesBy(desk.portal, who) };
}

const contactsOf = async (desk: Desk, name: string) => typedDomain(await desk.domain(name)).contacts;

test("every action refuses another customer's domain, as it does one that has left or never was", async ({
  portal,
  desk,
  sandbox,
}) => {
  const { who, ...mine } = await holder(desk, "kea.nz");
  const theirs = await holder(desk, "weka.nz", "other@example.com");
  await desk.register("gone.nz", { customerId: who.customerIds[0] });
  await desk.work();
  await portal.db.domain.update({ where: { name: "gone.nz" }, data: { status: "transferredOut" } });
  const { operationId } = await theirs.code("weka.nz", { key: "same" });
  const state = async () => [
    await desk.domain("weka.nz"),
    await portal.db.operation.count(),
    await deliverMail(portal, sandbox),
  ];
  const before = await state();

  const reads = [
    (name: string) => readOwnCode(portal, who, name),
    (name: string) => requireOwnDomain(portal.db, who, name),
  ];
  for (const ask of [...Object.values(mine), ...reads]) {
    for (const name of ["weka.nz", "https://WEKA.nz/", "gone.nz", "nobody.nz", "*.nz"]) {
      await expect(ask(name)).rejects.toThrow(/^This is not one of your domains\.$/);
    }
  }
  expect(await state()).toEqual(before);
  const listed = async (search?: string) =>
    (await listOwnDomains(portal, who, { search })).rows.map(({ name }) => name);
  expect([await listed(), await listed("KĒ"), await listed("weka"), await listed("%")]).toEqual([
    ["kea.nz"],
    ["kea.nz"],
    [],
    [],
  ]);
  expect(await followChanges(portal, await requireOwnDomain(portal.db, who, "kea.nz"), operationId)).toEqual([]);
  expect((await mine.code("kea.nz", { key: "same" })).operationId).not.toBe(operationId);
});

onEachProtocol((test, protocol) => {
  test("each change reaches the registry, and the address on record hears of it once", async ({
    portal,
    desk,
    sandbox,
    us,
  }) => {
    const mine = await holder(desk, "kea.nz");
    const servers = { key: "twice", nameServers: "NS1.kea.nz 192.0.2.53, 2001:DB8::53\r\n\r\n ns2.example.net." };
    await Promise.all([mine.nameServers("kea.nz", servers), mine.nameServers("kea.nz", servers)]);
    await expect(mine.nameServers("kea.nz", { key: "twice" })).rejects.toThrow("already sent this form");
    await mine.privacy("kea.nz");
    await mine.contact("kea.nz", { role: "technical" });
    await mine.removeContact("kea.nz");
    await expect(mine.renew("kea.nz", { termMonths: "12:1" })).rejects.toThrow("The price has changed");
    await mine.renew("kea.nz");
    await desk.work();
    await deliverMail(portal, sandbox);
    await mine.atExpiry("kea.nz");
    await mine.atExpiry("kea.nz");

    expect(JSON.stringify(await us.details("kea.nz"))).toMatch(/ns1\.kea\.nz.*ns2\.example\.net/);
    expect(await desk.domain("kea.nz")).toMatchObject({
      atExpiry: "cancel",
      ...{
        epp: { privacy: true },
        srs: { registryTermMonths: 0, contacts: { registrant: { privacy: true } } },
      }[protocol],
    });
    expect((await desk.charges()).map(({ kind }) => kind).sort()).toEqual(["registration", "renewal"]);
    const mail = (await deliverMail(portal, sandbox, mine.who.email)).reverse();
    expect(mail.map(({ subject }) => subject)).toEqual([
      "The name servers of kea.nz have changed",
      "Privacy is on for kea.nz",
      "The technical contact of kea.nz has new details",
      "The technical contact of kea.nz has been removed",
      "kea.nz has been renewed for 1 year",
      "kea.nz will be cancelled when it expires",
    ]);
    expect(mail[0]!.text).toContain("ns1.kea.nz (192.0.2.53, 2001:db8::53)");
    expect(mail[4]!.text).toMatch(/10 March 2029.*\$46\.00, including GST/s);
    expect((await deliverMail(portal, sandbox, "new@example.com")).map(({ subject }) => subject)).toEqual([
      mail[3]!.subject,
    ]);
  });
});

test("mail waits for a lost reply to be settled, and a refusal names no member of staff", async ({
  portal,
  desk,
  sandbox,
}) => {
  const mine = await holder(desk, "kea.nz");
  const follow = async (id?: string) =>
    followChanges(portal, await requireOwnDomain(portal.db, mine.who, "kea.nz"), id);
  await sandbox.control("PUT", "/faults", { loseReply: true, once: true });
  await mine.renew("kea.nz");
  await expect(mine.renew("kea.nz")).rejects.toThrow("still on its way");
  expect(await follow()).toMatchObject([{ state: "open" }]);
  expect(await deliverMail(portal, sandbox)).toEqual([]);

  await portal.db.customer.updateMany({ data: { email: "moved@example.com" } });
  await desk.work();
  expect((await deliverMail(portal, sandbox)).flatMap(({ to }) => to).sort()).toEqual([
    "moved@example.com",
    mine.who.email,
  ]);

  await desk.renew("kea.nz");
  const { operationId } = await mine.renew("kea.nz");
  const [refusal] = await deliverMail(portal, sandbox);
  expect(await follow(operationId)).toMatchObject([
    { state: "refused", reason: expect.stringContaining("not been charged again") },
  ]);
  expect(refusal!.subject).toBe("Your change to kea.nz was not made");
  expect(refusal!.text).not.toContain(staff.name);
  expect(await desk.charges()).toHaveLength(3);
});

onEachProtocol((test, protocol) => {
  test("a shared handle is copied, and another customer's private one is neither shown nor published", async ({
    portal,
    desk,
    sandbox,
    us,
  }) => {
    const mine = await holder(desk, "kea.nz");
    await holder(desk, "weka.nz", "other@example.com");
    const shared = (await contactsOf(desk, "kea.nz")).registrant!.handleId!;
    await edit(desk, "weka.nz", { privacy: true });
    await edit(desk, "weka.nz", { contacts: { admin: { use: "handle", handleId: shared } } });
    const foreign = (await contactsOf(desk, "weka.nz")).registrant!.handleId!;
    await edit(desk, "kea.nz", { contacts: { technical: { use: "handle", handleId: foreign } } });
    const weka = await us.details("weka.nz");

    const renamed = {
      ...customerDetails,
      name: "Hine Whārangi",
      email: "hine@example.com",
      use: "handle",
      handleId: foreign,
    };
    await expect(mine.contact("kea.nz", { contact: renamed })).rejects.toThrow("legal holder");
    await mine.contact("kea.nz", { contact: renamed, newHolder: "on" });
    await mine.privacy("kea.nz");
    await mine.privacy("kea.nz", { privacy: "off" });
    await mine.contact("kea.nz", { contact: { ...renamed, email: "later@example.com" } });

    expect(await us.details("weka.nz")).toEqual(weka);
    const { registrant, technical } = await contactsOf(desk, "kea.nz");
    expect(registrant).toMatchObject({ name: renamed.name, privacy: false });
    expect([shared, foreign]).not.toContain(registrant!.handleId);
    expect(technical).toMatchObject({ handleId: foreign, privacy: protocol === "srs" });
    // Over EPP privacy is the domain's, and covers each of its contacts.
    if (protocol === "epp") await mine.privacy("kea.nz");
    const shown = await showContacts(portal.db, mine.who, await requireOwnDomain(portal.db, mine.who, "kea.nz"));
    expect(shown.technical).toEqual({
      name: customerDetails.name,
      email: "other@example.com",
      privacy: true,
      withheld: true,
    });
    expect(JSON.stringify([shown, await deliverMail(portal, sandbox)])).not.toMatch(new RegExp(`${shared}|${foreign}`));
    expect(await deliverMail(portal, sandbox, "hine@example.com")).toMatchObject([
      { subject: "The holder of kea.nz has new details" },
    ]);
  });

  test("a UDAI is free for any domain that can move, is never mailed, and is kept for an hour", async ({
    portal,
    desk,
    sandbox,
    rival,
    clock,
    logged,
  }) => {
    const mine = await holder(desk, "kea.nz");
    const read = () => readOwnCode(portal, mine.who, "kea.nz");
    expect(await read()).toBeUndefined();
    await edit(desk, "kea.nz", { nameServers: hosts("ns8.example.net", "ns9.example.net") });
    clock.pass(6 * 86_400);
    await cancel(desk, "kea.nz");
    await expect(mine.nameServers("kea.nz")).rejects.toThrow("Write to us if you want it back");
    // Only the SRS moves a cancelled domain.
    if (protocol === "epp") {
      await expect(mine.code("kea.nz")).rejects.toThrow("Write to us if you want it back");
      await uncancel(desk, "kea.nz");
    }

    const asked = await mine.code("kea.nz");
    const code = (await read())!;
    expect(await rival.couldTake("kea.nz", code)).toBe(true);
    expect(await desk.charges()).toHaveLength(1);
    const mail = await deliverMail(portal, sandbox);
    expect(mail).toMatchObject([{ subject: `A new ${rival.policy.transferCode.label} has been issued for kea.nz` }]);
    expect(JSON.stringify([mail, logged, asked])).not.toContain(code);

    clock.pass(3_600);
    expect(await read()).toBeUndefined();
    await tidySelfService(portal);
    expect((await desk.operation({ id: asked.operationId! })).hasCodeToShow).toBe(false);

    await mine.code("kea.nz");
    await issueTransferCode(portal, staff, { key: "staff", name: "kea.nz" });
    expect(await read()).toBeUndefined();
  });
});

test("a registrant has a hundred changes an hour", async ({ portal }) => {
  const { code } = changesBy(portal, { email: "busy@example.com", customerIds: [] });
  for (let tries = 0; tries < 100; tries++) await expect(code("kea.nz")).rejects.toThrow("not one of your domains");
  await expect(code("kea.nz")).rejects.toThrow("Too many attempts");
});
