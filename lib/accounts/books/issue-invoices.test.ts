import { expect } from "vitest";
import { chargesCsv, listCharges } from "@/lib/accounts/billing/list-charges";
import { mergeCustomers } from "@/lib/portfolio/customers/merge-customers";
import { adjust, chargeMany, issueAll, rowsOf, textOf } from "@/testing/books";
import { cancel } from "@/testing/domain-edits";
import { staff, test } from "@/testing/fixtures";
import { getCustomerStatement } from "./customer-statement";
import { readGstNumber } from "./gst-number";
import { issueInvoices } from "./issue-invoices";
import { getInvoice, listInvoices } from "./list-invoices";
import { saveSeller, sellerInput } from "./settings";

const seller = {
  name: "Kea Names Ltd",
  gstNumber: "49091850",
  address: "2 Example Quay",
  dueDays: "14",
  invoicePrefix: "K-",
  creditNotePrefix: "KC-",
};

test("a GST number must pass its check", () => {
  expect(["49091850", "136 410 132", "49-098-576", "136410133", "9125568", "GST"].map(readGstNumber)).toEqual([
    "49-091-850",
    "136-410-132",
    "49-098-576",
    undefined,
    undefined,
    undefined,
  ]);
});

test("documents keep what they said, and a credit note names the invoice that it corrects", async ({
  portal,
  desk,
  clock,
}) => {
  await desk.register("kea.nz");
  await desk.register("tūī.nz");
  const customerId = (await desk.domain("kea.nz")).customerId!;
  await portal.db.installation.updateMany({ data: { mode: "live" } });
  await expect(issueAll(portal)).rejects.toThrow("your name and GST number");
  await saveSeller(portal, staff, sellerInput.parse(seller));
  expect(await issueInvoices(portal, staff, { through: "2027-03-09" })).toMatchObject({ invoices: 0 });
  expect(await issueAll(portal)).toEqual({ invoices: 1, creditNotes: 0, totalCents: 9_200 });

  clock.pass(86_400);
  await cancel(desk, "kea.nz");
  clock.pass(60);
  await adjust(portal, customerId, -5, "Late", "tūī.nz");
  await saveSeller(portal, staff, sellerInput.parse({ ...seller, name: "Renamed Ltd" }));
  const survivor = await desk.customer({ name: "Weka Ltd", email: "weka@example.com" });
  await adjust(portal, survivor.id, 10);
  await mergeCustomers(portal, staff, { fromId: customerId, intoId: survivor.id });
  expect(await issueAll(portal, customerId)).toEqual({ invoices: 1, creditNotes: 1, totalCents: 1_150 - 4_600 - 575 });

  const { rows } = await listInvoices(portal, { customer: survivor.id });
  expect(rows.map(({ number }) => number)).toEqual(["KC-000001", "K-000002", "K-000001"]);
  expect(await getInvoice(portal, rows[2]!.id)).toMatchObject({
    seller: { name: "Kea Names Ltd", gstNumber: "49-091-850" },
    buyer: { name: "Tāne Whārangi", address: { postcode: "0110" } },
    dueAt: new Date("2027-03-24T12:00:00+13:00"),
    lines: [{ description: "Registration of kea.nz for 1 year, 10 March 2027 to 10 March 2028" }, { netCents: 4_000 }],
  });
  expect(await getInvoice(portal, rows[0]!.id)).toMatchObject({
    netCents: -4_500,
    gstCents: -675,
    lines: [{ corrects: "K-000001" }, { corrects: "K-000001", description: "tūī.nz: Late" }],
  });
  await expect(portal.db.invoice.updateMany({ data: { netCents: 1 } })).rejects.toThrow("append-only");

  const period = { customer: survivor.id, from: "2027-03-11", to: "2027-03-11" };
  const statement = (await getCustomerStatement(portal, { ...period, customer: customerId }))!;
  expect(statement.totals).toEqual({ count: 3, netCents: -3_500, gstCents: -525 });
  expect(rowsOf(await textOf(chargesCsv(portal, period))).map((row) => [row.Invoice, row.Total])).toEqual([
    ["KC-000001", "-46"],
    ["KC-000001", "-5.75"],
    ["K-000002", "11.5"],
  ]);
  expect((await listCharges(portal, { q: "tui" })).totals).toEqual({ count: 2, netCents: 3_500, gstCents: 525 });
});

test("runs at once leave no gap or repeat, and put each charge on one document", async ({ portal }) => {
  const counts = [2_100, ...Array.from({ length: 40 }, () => 3), 450];
  await chargeMany(portal, counts);
  const runs = await Promise.all([issueAll(portal), issueAll(portal), issueAll(portal)]);
  expect(runs.reduce((sum, { totalCents }) => sum + totalCents, 0)).toBe(2_670 * 3_444);
  expect(await issueAll(portal)).toEqual({ invoices: 0, creditNotes: 0, totalCents: 0 });

  const invoices = await portal.db.invoice.findMany({ orderBy: { serial: "asc" }, include: { _count: true } });
  expect(invoices.map(({ serial }) => serial)).toEqual(Array.from({ length: 46 }, (_, index) => index + 1));
  expect(
    invoices
      .map(({ _count }) => _count.lines)
      .sort((a, b) => b - a)
      .slice(0, 7),
  ).toEqual([500, 500, 500, 500, 450, 100, 3]);
  // Three lines of $29.95 have $13.47 of GST, and not the $13.48 that their total would.
  for (const { _count, netCents, gstCents } of invoices) {
    expect([Number(netCents), Number(gstCents)]).toEqual([_count.lines * 2_995, _count.lines * 449]);
  }
});
