import { expect } from "vitest";
import { mergeCustomers } from "@/lib/portfolio/customers/merge-customers";
import { staff, test } from "@/testing/fixtures";
import { importFile, previewFile, runPreviewed } from "@/testing/imports";

const header = "First name,Surname,Customer No.,Email,Phone,Street,Town/City,Post code,Country\n";

test("customers are matched by reference, then email, and errors name the cell", async ({ portal, desk }) => {
  const kept = await desk.customer({ reference: "A1" });
  const gone = await desk.customer({ reference: "A2", email: "old@example.com" });
  await mergeCustomers(portal, staff, { fromId: gone.id, intoId: kept.id });
  for (const name of ["One", "Two"]) await desk.customer({ name, email: "shared@example.com" });
  const file = `${header}Mere,Pōhatu,00042,mere@example.nz,09 555 0100,1 Kea Road,Whangārei,0110,
Tāne,,A2,old@example.com,,,,,
Tāne,Whārangi,B7,TANE@example.com,,,,,
Two,,,shared@example.com,,,,,
,,,shared@example.com,,,,,
Hone,Zero,,hone@example.nz,09 555 0100,1 Kea Road,Whangārei,110,NZ
Hone,Round,,round@example.nz,6.42156E+10,1 Kea Road,Whangārei,0110,NZ
T?ne,Lost,,lost@example.nz,09 555 0100,1 Kea Road,Whangarei,0110,NZ
Hone,Nowhere,,nowhere@example.nz,09 555 0100,,Whangārei,0110,NZ
`;
  const { rows } = await importFile(portal, file, "customers");
  expect(rows).toMatchObject([
    { outcome: "added", customer: { name: "Mere Pōhatu" } },
    { outcome: "alreadyWithUs", customer: { id: kept.id }, warning: null },
    {
      outcome: "alreadyWithUs",
      customer: { id: kept.id },
      warning: expect.stringContaining("does not take the reference B7"),
    },
    { outcome: "alreadyWithUs", customer: { name: "Two" } },
    { detail: expect.stringMatching(/^Row 6, column D \(Email\): more than one customer/) },
    { detail: expect.stringMatching(/^Row 7, column H \(Post code\): .*leading zero/) },
    { detail: expect.stringMatching(/^Row 8, column E \(Phone\): .*rounded/) },
    { detail: expect.stringMatching(/^Row 9, column A \(First name\): .*lost a macron/) },
    { outcome: "added" },
  ]);
  expect((await importFile(portal, file, "customers")).newCustomers).toBe(0);
  expect(await portal.db.customer.count()).toBe(6);
});

test("a preview counts a customer once, however far apart its rows are", async ({ portal }) => {
  const rows = Array.from(
    { length: 300 },
    (_, at) => `Kea,${at % 260},,kea${at % 260}@example.nz,09 555 0100,1 Kea Road,Nelson,,\n`,
  );
  const preview = await previewFile(portal, header + rows.join(""), "customers");
  expect(preview.counts).toEqual({ added: 260, alreadyWithUs: 40 });
  expect((await runPreviewed(portal, preview.id)).counts).toEqual(preview.counts);
  expect(await portal.db.customer.count()).toBe(260);
});
