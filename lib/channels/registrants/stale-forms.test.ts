import { randomUUID } from "node:crypto";
import { expect } from "vitest";
import { describeDomain } from "@/lib/portfolio/domains/describe-domain";
import { contactInput } from "@/lib/registry/contacts/contact-input";
import { typedContact } from "@/lib/registry/contacts/typed-contact";
import { edit } from "@/testing/domain-edits";
import { customerDetails, type Desk, onEachProtocol, test } from "@/testing/fixtures";
import * as edits from "./edit-own-domain";
import { requireOwnDomain, showContacts } from "./own-domains";
import { ownPath } from "./own-path";
import { chooseOwnAtExpiry, ownAtExpiryInput } from "./renew-own-domain";

const name = "kea.nz";
const stopped = (words: string) => ({ field: "anyway", message: expect.stringContaining(words) });

async function holder(desk: Desk) {
  const { id } = await desk.customer();
  await desk.register(name, { customerId: id });
  await desk.work();
  return { email: customerDetails.email, customerIds: [id] };
}

const form = (was: unknown, fields: object) => ({ key: randomUUID(), name, was: JSON.stringify(was), ...fields });

onEachProtocol((test) => {
  test("an old form undoes no newer name servers or details", async ({ portal, desk, us }) => {
    const who = await holder(desk);
    const opened = await requireOwnDomain(portal.db, who, name);
    const servers = (nameServers: string, anyway?: string) =>
      edits.changeOwnNameServers(
        portal,
        who,
        edits.ownNameServersInput.parse(form(describeDomain(opened), { nameServers, anyway })),
      );
    const hosts = async () => (await us.details(name)).nameServers.map(({ host }) => host);
    await servers("ns1.new.net\nns2.new.net");
    await desk.work();
    await expect(servers("ns1.old.net\nns2.old.net")).rejects.toMatchObject(
      stopped("are now “ns1.new.net, ns2.new.net”"),
    );
    expect(await hosts()).toEqual(["ns1.new.net", "ns2.new.net"]);
    await expect(servers("ns1.old.net\r\n\r\nns2", "on")).rejects.toThrow("Line 3, “ns2”: Enter a host name");
    await servers("ns1.old.net\nns2.old.net", "on");
    await desk.work();
    expect(await hosts()).toEqual(["ns1.old.net", "ns2.old.net"]);

    const was = typedContact((await showContacts(portal.db, who, opened)).registrant!);
    const contact = (changes: object, anyway?: string) =>
      edits.changeOwnContact(
        portal,
        who,
        edits.ownContactInput.parse(form(was, { role: "registrant", contact: { ...was, ...changes }, anyway })),
      );
    await contact({ email: "new@example.com" });
    await desk.work();
    const moved = { address: { ...was.address, city: "Kaitaia" } };
    await expect(contact(moved)).rejects.toMatchObject(stopped("Email is now “new@example.com”"));
    await contact(moved, "on");
    await desk.work();
    expect((await us.details(name)).contacts.registrant).toMatchObject({
      email: "new@example.com",
      address: { line1: was.address.line1, city: "Kaitaia" },
    });
  });
});

test("an old form undoes no newer privacy or choice at expiry", async ({ portal, desk }) => {
  const who = await holder(desk);
  const privacy = (privacy: string) =>
    edits.changeOwnPrivacy(portal, who, edits.ownPrivacyInput.parse(form(false, { privacy })));
  await privacy("on");
  await desk.work();
  await expect(privacy("off")).rejects.toMatchObject(stopped("Privacy is now “On”"));

  const choose = (atExpiry: string) =>
    chooseOwnAtExpiry(portal, who, ownAtExpiryInput.parse(form("renew", { atExpiry })));
  await choose("cancel");
  await choose("cancel");
  await expect(choose("renew")).rejects.toMatchObject(stopped("At expiry is now “Cancel”"));
});

test("an old form removes no newer contact", async ({ portal, desk }) => {
  const who = await holder(desk);
  const was = typedContact(contactInput.parse(customerDetails));
  await edit(desk, name, {
    contacts: { technical: { use: "details", contact: { ...was, email: "new@example.com" } } },
  });
  const removal = edits.ownContactRemovalInput.parse(form(was, { role: "technical" }));
  await expect(edits.removeOwnContact(portal, who, removal)).rejects.toMatchObject(stopped("“new@example.com”"));
});

test.for([
  ["/my/domains/xn--t-pha.nz/contacts/admin?change=1", "/my/domains/xn--t-pha.nz/contacts/admin"],
  ["//elsewhere.example/my/domains/kea.nz", undefined],
  ["/my/domains/../sign-in", undefined],
  ["/my/domains/kea.nz ring 0900", undefined],
])("signing in from %s leads to %s", ([asked, path]) => {
  expect(ownPath(asked)).toBe(path);
});
