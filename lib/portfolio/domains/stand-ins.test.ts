import { expect } from "vitest";
import type { DomainContacts } from "@/lib/registry/model";
import { coreTest } from "@/testing/core-fixtures";
import { edit, seenOf } from "@/testing/domain-edits";
import { customerDetails, type Desk, onEachProtocol, staff, test } from "@/testing/fixtures";
import { refreshDomain } from "./refresh-domain";

const details = (name: string) => {
  const address = { ...customerDetails.address, city: "Nelson" };
  return { ...customerDetails, name, address };
};
const newHolder = { registrant: { use: "details", contact: details("Mere Hohepa") } } as const;

async function holders(desk: Desk, name: string) {
  await refreshDomain(desk.portal, staff, { name });
  const { registrant, admin } = (await desk.domain(name)).contacts as DomainContacts;
  return [registrant?.name, admin?.name];
}

async function choicesStay(desk: Desk, name: string) {
  const { id: customerId } = await desk.customer(details("Ben Young"));
  await desk.register(name, { customerId });
  const save = async (contacts: Parameters<typeof edit>[2]["contacts"]) => {
    const operation = await edit(desk, name, { contacts, seen: await seenOf(desk, name) });
    expect(operation).toMatchObject({ state: "done", fault: null });
    return operation;
  };

  await save({ admin: { use: "customer" } });
  expect(await holders(desk, name)).toEqual(["Ben Young", "Ben Young"]);
  expect((await save(newHolder)).summary).not.toContain("admin");
  expect(await holders(desk, name)).toEqual(["Mere Hohepa", "Ben Young"]);

  // The registrant takes the admin's handle again, which does not make the admin a stand-in.
  await save({ registrant: { use: "customer" } });
  await holders(desk, name);
  expect((await seenOf(desk, name)).admin).toContain("Ben Young");

  await save({ admin: { use: "default" } });
  const { id, summary } = await save(newHolder);
  expect(await holders(desk, name)).toEqual(["Mere Hohepa", "Mere Hohepa"]);
  expect(summary).toContain("The new details also go to the admin");
  const entry = await desk.portal.db.auditEntry.findFirstOrThrow({ where: { operationId: id } });
  expect(entry.summary).toContain("The new details also go to the admin");
  expect(entry.changes).toContainEqual({
    field: "Admin contact",
    before: expect.stringContaining("Ben Young") as string,
    after: expect.stringContaining("Mere Hohepa") as string,
  });
}

const title = "a chosen admin contact stays when the registrant changes, and one that follows is announced";
onEachProtocol((test) => test(title, ({ desk }) => choicesStay(desk, "kea.nz")));
coreTest(`over CORE, ${title}`, ({ desk }) => choicesStay(desk, "kea.test"));

test("a form that did not say that the admin follows is not saved", async ({ desk }) => {
  await desk.register("kea.nz", { contacts: { admin: { use: "customer" } } });
  const seen = await seenOf(desk, "kea.nz");
  await edit(desk, "kea.nz", { contacts: { admin: { use: "default" } } });
  await expect(edit(desk, "kea.nz", { contacts: newHolder, seen })).rejects.toThrow("now follows the registrant");
});
