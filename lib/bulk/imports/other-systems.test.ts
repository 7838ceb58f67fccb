import { expect } from "vitest";
import { contactOf, findCustomerByReference, lockReference } from "@/lib/accounts/customers/require-customer";
import { customerEditInput, editCustomer } from "@/lib/portfolio/customers/edit-customer";
import { acceptAllProposals } from "@/lib/portfolio/sync/accept-proposals";
import { typedContact } from "@/lib/registry/contacts/typed-contact";
import type { Portal } from "@/lib/registry/operations/portal";
import { staff, test } from "@/testing/fixtures";
import { importFile, previewFile, runPreviewed } from "@/testing/imports";
import { until } from "@/testing/until";
import { readingNotes } from "./fields";

async function stored({ db }: Portal, reference: string) {
  const customer = await db.customer.findUniqueOrThrow({ where: { reference } });
  return { ...customer, ...typedContact(contactOf(customer)) };
}

async function ownerOf({ db }: Portal, name: string) {
  return (await db.domain.findFirstOrThrow({ where: { name }, include: { customer: true } })).customer?.reference;
}

test("two reports join on an id, and a move is counted, checked and made only as previewed", async ({
  portal,
  desk,
}) => {
  const books = await desk.customer({ name: "Hāpuku Books Ltd", reference: "H1", email: "books@example.nz" });
  for (const name of ["kea.nz", "tui.nz", "moa.nz"]) await desk.register(name, { customerId: books.id });
  await importFile(
    portal,
    `ID,First Name,Last Name,Company Name,Email,Address 1,City,State,Postcode,Country,Phone Number
71,Hemi,O&#039;Brien,Rata &amp; Sons,hemi@example.nz,1 Kea Road,Nelson,Tasman,7010,NZ,+64.35550100`,
    "customers",
  );
  expect(await stored(portal, "71")).toMatchObject({
    name: "Hemi O'Brien",
    organisation: "Rata & Sons",
    address: { region: "Tasman" },
  });

  for (const email of ["hemi@example.nz", "new@example.nz"]) {
    const alone = await importFile(portal, `Domain,Registrant First Name,Registrant Email\nkea.nz,Hemi,${email}`);
    expect(alone).toMatchObject({ newCustomers: 0, counts: { alreadyWithUs: 1 }, warnings: 1 });
  }
  expect(await ownerOf(portal, "kea.nz")).toBe("H1");

  const preview = await previewFile(
    portal,
    `ID,User ID,Client Name,Domain Name,Domain status at NC,Domain expiration date
501,71,Hemi O'Brien,kea.nz,Active,Dec 10 2031
502,71,Mere Pōhatu,tui.nz,Active,
503,71.0,Rata and Sons Ltd,moa.nz,Active,`,
  );
  expect(readingNotes(preview)).toEqual([
    "Columns read: B (User ID) as the customer's reference, C (Client Name) as the customer's name, D (Domain Name) as the domain, F (Domain expiration date) as the expiry date.",
    "Columns passed over: A (ID), E (Domain status at NC).",
  ]);
  expect(preview.counts).toEqual({ moved: 2, invalid: 1 });
  expect(preview.rows[0]).toMatchObject({
    changes: [{ before: "Hāpuku Books Ltd (H1)", after: "Hemi O'Brien" }],
    warning: expect.stringContaining("the file says 10 December 2031"),
  });
  expect(preview.rows[1]!.detail).toContain("belongs to Hemi O'Brien, but the row names Mere Pōhatu");

  const other = await desk.customer({ name: "Other", reference: "O1" });
  await portal.db.domain.updateMany({ where: { name: "moa.nz" }, data: { customerId: other.id } });
  expect((await runPreviewed(portal, preview.id)).rows[2]!.detail).toContain("has changed since the preview");
  expect(await Promise.all(["kea.nz", "tui.nz", "moa.nz"].map((name) => ownerOf(portal, name)))).toEqual([
    "71",
    "H1",
    "O1",
  ]);
});

test("an accounting system's contacts are each stored, and a registry asks for what they lack", async ({
  portal,
  desk,
}) => {
  const { rows } = await importFile(
    portal,
    `*ContactName,AccountNumber,EmailAddress,POAddressLine1,POCity,PORegion,POPostalCode,POCountry,PhoneCountryCode,PhoneAreaCode,PhoneNumber
Kea Ltd,qa-a,books@example.nz,1 Kea Road,Sydney,NSW,2000,Australia,64,9,555 0100
Tui Ltd,B,books@example.nz,1 Kea Road,,NULL,,,,,
Mere Rata,,home@example.nz,,,,,,,,
Hemi Rata,,home@example.nz,,,,,,,,
Moa Inc,C,moa@example.com,1 Main St,Washington,DC,20001-1234 PMB 123,USA,,202,555 0100
T??,D,d@example.nz,,,,,,,,
Weka,E,e@example.nz,,Taup?,,,,,,
Ana Kova?,F,f@example.nz,,,,,,,,
Ruru Ltd,QA-A,ruru@example.nz,,,,,,,,`,
    "customers",
  );
  expect(rows.map(({ outcome, detail }) => (outcome === "added" ? outcome : detail))).toEqual([
    ...Array.from({ length: 5 }, () => "added"),
    ...Array.from({ length: 3 }, () => expect.stringContaining("lost a macron")),
    expect.stringContaining("belongs to Kea Ltd"),
  ]);
  expect(await stored(portal, "qa-a")).toMatchObject({
    phone: "+64 9 555 0100",
    address: { line1: "1 Kea Road", city: "Sydney", region: "NSW", postcode: "2000", country: "Australia" },
  });
  const tui = await stored(portal, "B");
  expect(tui).toMatchObject({ name: "Tui Ltd", phone: "", address: { city: "", region: "" } });

  const field = "contacts.registrant.use";
  await expect(desk.register("tui.nz", { customerId: tui.id })).rejects.toMatchObject({
    field,
    message: expect.stringContaining("needs the phone number and town or city of Tui Ltd"),
  });
  await expect(desk.register("moa.nz", { customerId: (await stored(portal, "C")).id })).rejects.toMatchObject({
    field,
    message: expect.stringContaining("a postcode of up to 16 characters"),
  });
  expect(await portal.db.operation.count()).toBe(0);
});

test("a second import mends customers only when asked, and only as its preview showed", async ({ portal, desk }) => {
  const tui = await desk.customer({ name: "T?? Ltd", email: "tui@example.nz" });
  const kea = await desk.customer({ name: "Kea Ltd", reference: "K", email: "kea@example.nz" });
  await desk.customer({ name: "Moa Ltd", reference: "M", email: "moa@example.nz" });
  const file =
    "ID,Name,Email,City\n71,Tūī Ltd,tui@example.nz,\nK,Kea Ltd,,Taupō\nm,Moa Ltd,new@example.nz,\nM,Moa Ltd,,Gore\n";
  const before = await portal.db.customer.findMany({ orderBy: { id: "asc" } });
  expect((await importFile(portal, file, "customers")).counts).toEqual({ differs: 3, alreadyWithUs: 1 });
  expect(await portal.db.customer.findMany({ orderBy: { id: "asc" } })).toEqual(before);

  const preview = await previewFile(portal, file, "customers");
  expect(preview.rows[0]!.changes).toEqual([
    { field: "Name", before: "T?? Ltd", after: "Tūī Ltd" },
    { field: "Reference", before: tui.reference, after: "71" },
  ]);
  expect(preview.rows[3]!.warning).toContain("Row 4 is the same customer");
  await portal.db.customer.update({ where: { id: kea.id }, data: { address: { ...kea.address, city: "Picton" } } });
  expect((await runPreviewed(portal, preview.id, true)).counts).toEqual({ updated: 2, invalid: 1, alreadyWithUs: 1 });
  expect(await stored(portal, "71")).toMatchObject({
    id: tui.id,
    name: "Tūī Ltd",
    selfService: true,
    address: { city: tui.address.city },
  });
  expect((await stored(portal, "K")).address.city).toBe("Picton");
  expect(await stored(portal, "M")).toMatchObject({ email: "new@example.nz", selfService: false });
  expect(await portal.db.auditEntry.count({ where: { event: "customer.update" } })).toBe(2);
});

test("a reference is one in any case, and a pair that is already stored still works", async ({ portal, desk }) => {
  const first = await desk.customer({ name: "One", reference: "qa-a" });
  await expect(desk.customer({ name: "Two", reference: "QA-A" })).rejects.toThrow("has the reference qa-a");
  const second = await desk.customer({ name: "Two", reference: "other" });
  const was = typedContact(second);
  const edit = { customerId: second.id, was, contact: was, wasReference: "other", reference: "QA-A" };
  await expect(editCustomer(portal, staff, customerEditInput.parse(edit))).rejects.toThrow(
    "One has the reference qa-a",
  );
  await portal.db.customer.update({ where: { id: second.id }, data: { reference: "QA-A" } });
  expect((await findCustomerByReference(portal.db, "QA-A"))?.id).toBe(second.id);
  const { rows } = await importFile(portal, "Reference,Name\nqa-a,\nQA-A,\nQa-A,\n", "customers");
  expect(rows).toMatchObject([
    { customer: { id: first.id } },
    { customer: { id: second.id } },
    { detail: expect.stringContaining("are different customers") },
  ]);
});

test("an import waits for a form that is taking the same reference in another case", async ({ portal, desk }) => {
  const { id } = await desk.customer({ name: "One" });
  const previewed = await previewFile(portal, "Reference,Name,Email\nQA-A,Two,two@example.nz\n", "customers");
  let [running, ended] = [Promise.resolve(), false];
  await portal.db.$transaction(async (tx) => {
    await lockReference(tx, "qa-a", id);
    await tx.customer.update({ where: { id }, data: { reference: "qa-a" } });
    running = runPreviewed(portal, previewed.id).then(() => void (ended = true));
    const blocked = "SELECT FROM pg_stat_activity WHERE datname = current_database() AND wait_event = 'advisory'";
    await until(async () => ended || (await portal.pool.query(blocked)).rowCount, "the import");
  });
  await running;
  expect(await portal.db.customer.findMany()).toMatchObject([{ reference: "qa-a" }]);
});

test("a sync makes no two customers whose references differ only in case", async ({ portal, desk }) => {
  for (const [name, registrantRef] of Object.entries({ "kea.nz": "qa-a", "tui.nz": "QA-A" })) {
    await desk.register(name);
    await portal.db.domain.updateMany({ where: { name }, data: { customerId: null, registrantRef } });
  }
  expect(await acceptAllProposals(portal, staff)).toEqual({ customers: 1, domains: 1, left: 1 });
  expect(await acceptAllProposals(portal, staff)).toEqual({ customers: 0, domains: 1, left: 0 });
});

test("a domain that a later row gives to another customer needs attention", async ({ portal, desk }) => {
  await desk.register("kea.nz");
  for (const reference of ["A", "B"]) await desk.customer({ name: reference, reference });
  const { rows } = await previewFile(portal, "Domain,Reference\nkea.nz,A\nkea.nz,a\nkea.nz,B\n");
  expect(rows.map(({ warning }) => warning)).toEqual([null, null, "It names another customer than row 2 does."]);
});
