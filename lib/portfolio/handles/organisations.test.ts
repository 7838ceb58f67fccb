import { expect } from "vitest";
import { searchPortfolio } from "@/lib/bulk/search/search-portfolio";
import { changeOwnContact, ownContactInput } from "@/lib/channels/registrants/edit-own-domain";
import { editCustomer } from "@/lib/portfolio/customers/edit-customer";
import { describeDomain } from "@/lib/portfolio/domains/describe-domain";
import { typedDomain } from "@/lib/portfolio/domains/get-domain";
import { refreshDomain } from "@/lib/portfolio/domains/refresh-domain";
import { typedContact } from "@/lib/registry/contacts/typed-contact";
import type { Portal } from "@/lib/registry/operations/portal";
import { addStep } from "@/lib/registry/operations/queue";
import { drain } from "@/lib/registry/operations/run-batch";
import { openShop } from "@/testing/api";
import { ask } from "@/testing/core";
import { coreTest } from "@/testing/core-fixtures";
import { edit } from "@/testing/domain-edits";
import { customerEdit, handleEdit } from "@/testing/edits";
import { CODE, EppRegistrar } from "@/testing/epp-registrar";
import { customerDetails, type Desk, srsTest, staff, test as base } from "@/testing/fixtures";
import { signInRegistrant } from "@/testing/registrants";
import { sync } from "@/testing/registry-queue";
import { editHandle, handleUpdate } from "./edit-handle";
import { getHandle } from "./get-handle";

const name = "young.co.nz";
const organisation = "Young & Sons Ltd";
const address = { street: ["Level 2", "1 Quay Street", "Te Aro"], city: "Wellington", postcode: "6011", country: "NZ" };
const card = {
  postalInfo: [{ form: "local", name: "Ben Young", organisation, address }],
  ...{ phone: "+64.45550100", phoneExtension: "12", fax: "+64.45550101", faxExtension: "7" },
  email: "ben@young.example",
} as const;

/** Our own account, behind the portal's back. It has given `name` a registrant that holds more than we show. */
const test = base.extend<{ tool: EppRegistrar }>({
  async tool({ desk, portal, sandbox }, use) {
    const tool = new EppRegistrar(sandbox.epp.registrar, "BEN-1", []);
    await desk.register(name);
    await tool.ok({ type: "contact:create", id: "BEN-1", ...card, authCode: CODE });
    const add = { contacts: [{ role: "billing", id: "BEN-1" }] } as const;
    await tool.ok({ type: "domain:update", name, add, change: { registrant: "BEN-1" } });
    await sync(portal);
    await use(tool);
  },
});

const contactAt = async (tool: EppRegistrar, id: string) => (await tool.ok({ type: "contact:info", id })).data!;
const registrantAt = async (tool: EppRegistrar) => contactAt(tool, (await tool.info(name)).registrant!);
const cached = async (desk: Desk, domain = name) => typedDomain(await desk.domain(domain));

/** What the dialog on the domain's page sends. */
async function editRegistrant(desk: Desk, typed: object, domain = name) {
  const shown = await cached(desk, domain);
  const contact = { ...typedContact(shown.contacts.registrant!), ...typed };
  return edit(desk, domain, { contacts: { registrant: { use: "details", contact } }, seen: describeDomain(shown) });
}

/** Leaves the cache as the last release would have. */
async function forgetOrganisations({ db }: Portal) {
  await db.$executeRaw`UPDATE "Handle" SET contact = contact - 'organisation', "searchText" = ''`;
  await db.$executeRaw`UPDATE "Domain" SET contacts = contacts #- '{registrant,organisation}'`;
}

test("an edit of the phone alone, on the domain or on its handle, keeps all else", async ({ desk, portal, tool }) => {
  expect((await searchPortfolio(portal, "young & sons")).handles).toMatchObject([{ label: "BEN-1" }]);
  expect(await editRegistrant(desk, { phone: "04 555 0199" })).toMatchObject({ state: "done", fault: null });
  const moved = await registrantAt(tool);
  expect({ phoneExtension: undefined, ...moved }).toMatchObject({
    ...card,
    phone: "+64.45550199",
    phoneExtension: undefined,
  });
  expect(moved.id).not.toBe("BEN-1");
  expect((await tool.info(name)).contacts).toContainEqual({ role: "billing", id: "BEN-1" });

  await editHandle(portal, staff, handleEdit((await getHandle(portal, "BEN-1"))!, { email: "b@young.example" }));
  expect(await contactAt(tool, "BEN-1")).toMatchObject({ ...card, email: "b@young.example" });

  // A client that knows of no organisation leaves it out.
  await editRegistrant(desk, { organisation: undefined, phone: "04 555 0198" });
  expect((await registrantAt(tool)).postalInfo).toEqual(card.postalInfo);
  await editRegistrant(desk, { organisation: "" });
  expect((await registrantAt(tool)).postalInfo).toEqual([{ form: "local", name: "Ben Young", address }]);
});

test("a new or removed organisation is a change of holder", async ({ desk, portal, sandbox, tool }) => {
  const { registrant } = await signInRegistrant(portal, sandbox, customerDetails.email);
  const contact = { ...typedContact((await cached(desk)).contacts.registrant!), organisation: "Kea Ltd" };
  await expect(
    changeOwnContact(portal, registrant, ownContactInput.parse({ key: "own-edit", name, role: "registrant", contact })),
  ).rejects.toThrow("make Ben Young / Kea Ltd the legal holder");

  const shop = await openShop(portal);
  expect((await shop.get(`/domains/${name}`)).body.contacts.registrant).toMatchObject({ organisation });
  const patch = { contact: { organisation: null } };
  expect((await shop.send("PATCH", "/handles/BEN-1", patch)).body.errors).toMatchObject([{ field: "newRegistrant" }]);
  await shop.send("PATCH", "/handles/BEN-1", { ...patch, newRegistrant: true });
  expect((await contactAt(tool, "BEN-1")).postalInfo).toEqual([{ form: "local", name: "Ben Young", address }]);
  expect((await cached(desk)).contacts.registrant).not.toHaveProperty("organisation");
});

test("what the last release cached or queued wipes no organisation", async ({ desk, portal, clock, tool }) => {
  await forgetOrganisations(portal);
  const { contact: before, connectionId } = (await getHandle(portal, "BEN-1"))!;
  const write = { type: "updateHandle", handleId: "BEN-1", contact: { ...before, email: "b@young.example" } } as const;
  const draft = { platform: portal, actor: staff, now: clock.now, background: true };
  await portal.db.$transaction((tx) =>
    addStep({ ...draft, tx }, { kind: handleUpdate, connectionId, summary: "Queued", input: { before }, write }),
  );
  await drain(portal);
  expect(await contactAt(tool, "BEN-1")).toMatchObject({ ...card, email: "b@young.example" });

  await forgetOrganisations(portal);
  clock.pass(60);
  expect((await sync(portal)).found).toEqual([]);
  expect((await cached(desk)).contacts.registrant).toMatchObject({ organisation });
  expect((await searchPortfolio(portal, "sons")).handles).toHaveLength(1);

  await forgetOrganisations(portal);
  const { fault } = await editRegistrant(desk, { name: "Benjamin Young" });
  expect(fault?.message).toContain(`holds the organisation ${organisation}`);
  await forgetOrganisations(portal);
  expect(await editRegistrant(desk, { phone: "04 555 0199" })).toMatchObject({ state: "done", fault: null });
  expect((await registrantAt(tool)).postalInfo).toEqual(card.postalInfo);
});

base("a sync reports an organisation that another tool has added", async ({ desk, portal, sandbox, clock }) => {
  await desk.register(name);
  const { handleId: id } = await portal.db.handle.findFirstOrThrow();
  clock.pass(60);
  const change = { postalInfo: [{ form: "local", organisation }] } as const;
  await new EppRegistrar(sandbox.epp.registrar, id, []).ok({ type: "contact:update", id, change });
  expect((await sync(portal)).found).toEqual([`${id} changed`]);
});

srsTest(
  "the SRS gets a customer's organisation as the name, and a typed one is refused",
  async ({ desk, portal, us }) => {
    const customer = await desk.customer({ name: "Ben Young", organisation });
    await desk.register(name, { customerId: customer.id });
    const holder = async () => (await us.srs.details(name)).RegistrantContact?.Name;
    expect(await holder()).toBe(organisation);
    await expect(editRegistrant(desk, { organisation: "Kea Ltd" })).rejects.toMatchObject({
      field: "contacts.registrant.contact.organisation",
    });

    const handleIds = (await portal.db.handle.findMany()).map(({ handleId }) => handleId);
    await editCustomer(portal, staff, customerEdit(customer, { organisation: "" }, { handleIds }));
    expect(await holder()).toBe("Ben Young");
  },
);

coreTest("CORE holds both names, and an edit keeps a title and a name in parts", async ({ desk, portal, clients }) => {
  const details = { name: "Ben Young", organisation, address: { ...customerDetails.address, city: "Nelson" } };
  await desk.register("young.test", { customerId: (await desk.customer(details)).id });
  const atRegistry = async (type: "domain" | "contact", fields: Record<string, string>) =>
    Object.fromEntries((await ask(clients.registrar, `inquire ${type}`, fields)).pairs);
  const [handle, domain] = [{ handle: "COCO-1" }, { "domain-name": "young.test" }];
  expect(await atRegistry("domain", domain)).toMatchObject({ lname: "Ben Young", organization: organisation });

  const unshown = { title: "Dr", fname: "Ben", lname: "Young", fax: "+6435550101" };
  await ask(clients.registrar, "modify contact", { ...handle, ...unshown });
  await ask(clients.registrar, "modify domain", {
    ...domain,
    "owner-contact": "COCO-1",
    "approved-owner-change": "yes",
  });
  await refreshDomain(portal, staff, { name: "young.test" });
  await editRegistrant(desk, { phone: "03 555 0199" }, "young.test");
  expect(await atRegistry("domain", domain)).toMatchObject({
    ...unshown,
    organization: organisation,
    phone: "+64 3 5550199",
  });

  await editHandle(portal, staff, handleEdit((await getHandle(portal, "COCO-1"))!, { organisation: "" }));
  const edited = await atRegistry("contact", handle);
  expect(edited).toMatchObject(unshown);
  expect(edited.organization).toBeFalsy();
  expect((await getHandle(portal, "COCO-1"))!.contact).not.toHaveProperty("organisation");
});
