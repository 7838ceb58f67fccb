import { expect } from "vitest";
import { buyerOf } from "@/lib/accounts/books/buyer";
import { searchPortfolio } from "@/lib/bulk/search/search-portfolio";
import { mergeCustomers } from "@/lib/portfolio/customers/merge-customers";
import { acceptAllProposals } from "@/lib/portfolio/sync/accept-proposals";
import { openShop } from "@/testing/api";
import { customerDetails, staff, test } from "@/testing/fixtures";
import { exportList, importFile } from "@/testing/imports";
import { findDuplicates, listDuplicates } from "./find-duplicates";
import { requireCustomer } from "./require-customer";

const organisation = "Young & Sons Ltd";
const names = { select: { name: true, organisation: true }, orderBy: { name: "asc" } } as const;

test("a customer's organisation is kept, found, billed and matched as a duplicate", async ({ desk, portal }) => {
  const shop = await openShop(portal);
  const { id } = (await shop.post("/customers", { ...customerDetails, name: "Ben Young", organisation })).body;
  expect((await shop.send("PATCH", `/customers/${id}`, { phone: "04 555 0199" })).body).toMatchObject({ organisation });
  const found = async () => (await searchPortfolio(portal, "sons")).customers.map(({ label }) => label);
  expect(await found()).toEqual([`Ben Young / ${organisation}`]);
  expect(buyerOf(await requireCustomer(portal.db, id))).toMatchObject({ organisation });

  const other = await desk.customer({ name: "Young and Sons Limited", email: "office@young.example" });
  expect(await findDuplicates(portal, await requireCustomer(portal.db, id))).toMatchObject([{ shares: ["name"] }]);
  expect((await listDuplicates(portal)).pairs).toMatchObject([{ second: { shares: ["name"] } }]);

  const kept = await desk.customer({ name: "Mere Young", email: "mere@young.example" });
  await mergeCustomers(portal, staff, { fromId: id, intoId: kept.id });
  expect((await found()).sort()).toEqual([kept.name, other.name]);
});

test("a company column is read beside a person's name, and our own export reads back", async ({ portal }) => {
  const file = `First name,Last name,Company,Email,Phone,Address,City
Ben,Young,${organisation},ben@young.example,04 555 0100,1 Quay Street,Wellington
,,Kea Ltd,office@kea.example,04 555 0101,2 Quay Street,Wellington`;
  const wanted = [
    { name: "Ben Young", organisation },
    { name: "Kea Ltd", organisation: null },
  ];
  await importFile(portal, file, "customers");
  expect(await portal.db.customer.findMany(names)).toEqual(wanted);

  const exported = await exportList(portal, "customers");
  await portal.db.customer.deleteMany();
  await importFile(portal, exported, "customers");
  expect(await portal.db.customer.findMany(names)).toEqual(wanted);
});

test("one person's two organisations are proposed as two customers", async ({ desk, portal }) => {
  for (const [name, organisation] of Object.entries({ "kea.nz": "Kea Ltd", "tui.nz": "Tūī Ltd" })) {
    const contact = { ...customerDetails, name: "Ben Young", organisation };
    await desk.register(name, { contacts: { registrant: { use: "details", contact } } });
  }
  await portal.db.domain.updateMany({ data: { customerId: null } });
  await acceptAllProposals(portal, staff);
  const domains = await portal.db.domain.findMany({ include: { customer: true }, orderBy: { name: "asc" } });
  expect(domains.map(({ customer }) => customer?.organisation)).toEqual(["Kea Ltd", "Tūī Ltd"]);
});
