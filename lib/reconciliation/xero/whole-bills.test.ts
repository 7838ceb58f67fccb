import { randomUUID } from "node:crypto";
import { expect } from "vitest";
import { enterInvoiceTotal } from "@/lib/reconciliation/matching/invoice-total";
import { reportMargins } from "@/lib/reconciliation/reports/reports";
import type { Portal } from "@/lib/registry/operations/portal";
import { rowsOf, textOf } from "@/testing/books";
import { staff } from "@/testing/fixtures";
import { srsTest, test } from "@/testing/reconciliation";
import { exportToXero, xeroExportInput } from "./export-to-xero";
import { countWaiting, downloadXeroExport } from "./list-exports";

/** Each bill's total with GST, by its number. */
async function bills(portal: Portal, more = {}) {
  const input = xeroExportInput.parse({ key: randomUUID(), kind: "bills", to: "2027-12-31", ...more });
  const { csv } = await downloadXeroExport(portal, await exportToXero(portal, staff, input));
  const totals: Record<string, number> = {};
  for (const row of rowsOf(await textOf(csv))) {
    const cents = Math.round(100 * (Number(row["*Quantity"]) * Number(row["*UnitAmount"]) + Number(row.TaxAmount)));
    totals[row["*InvoiceNumber"]!] = (totals[row["*InvoiceNumber"]!] ?? 0) + cents;
  }
  return totals;
}

const line = (domainName: string, day: string, invoiceId?: string) => ({
  domainName,
  at: new Date(day),
  timed: false,
  cents: 150,
  invoiceId,
});

srsTest(
  "each of the registry's invoices is one bill, whenever bills are exported",
  async ({ accounts, desk, portal }) => {
    const register = (name: string) => desk.register(name, { termMonths: 1 });
    await register("early.nz");
    await accounts.skip(15);
    await accounts.fetch();
    expect(await countWaiting(portal)).toMatchObject({ billLines: 0, unbilledLines: 1 });
    await expect(bills(portal)).rejects.toThrow("no whole invoice or month");

    // Its grace ends in April, so it is on April's invoice.
    await accounts.skip(5);
    await register("late.nz");
    await accounts.skip(9);
    await accounts.fetch();
    const period = { connectionId: accounts.connectionId, invoiceId: "2027030090" };
    await enterInvoiceTotal(portal, staff, { period, total: "1.73", withGst: true });
    expect(await bills(portal)).toEqual({ "2027030090": 173 });

    await accounts.skip(27);
    await accounts.fetch();
    await expect(bills(portal, { to: "2027-03-31" })).rejects.toThrow("has not been exported");
    expect(await bills(portal, { from: "2027-04-01" })).toEqual({ "2027040090": 345 });
  },
);

test("a number is used once, and a bill's parts add up to its total", async ({ accounts, portal }) => {
  await accounts.importLines([line("a.nz", "2027-02-01")]);
  expect(await bills(portal)).toEqual({ "REG-2027-02": 172 });
  // The line gains its invoice's number, which must not free the month's.
  await accounts.importLines([
    line("a.nz", "2027-02-01", "77"),
    line("b.nz", "2027-02-02", "77"),
    line("c.nz", "2027-02-03"),
  ]);
  expect(await bills(portal)).toEqual({ "77": 345 - 172, "REG-2027-02-B2": 172 });
  expect(await bills(portal, { again: true })).toEqual({ "77-B3": 345, "REG-2027-02": 172 });
});

test("a line that comes after its month was closed is in the next, in Reports as in Billing", async ({
  accounts,
  portal,
}) => {
  await accounts.importLines([line("a.nz", "2027-02-01")]);
  await accounts.settle("2027-02", ["noCustomer"], "writeOff");
  await accounts.close("2027-02");
  await accounts.importLines([{ ...line("b.nz", "2027-02-02"), cents: 700 }]);
  const billed = [await accounts.read("2027-02"), await accounts.read("2027-03")];
  expect(billed.map(({ bridge }) => bridge.registryCents)).toEqual([150, 700]);
  expect((await reportMargins(portal)).slice(-2).map(({ costCents }) => costCents)).toEqual([150, 700]);
  expect((await reportMargins(portal, "2028-02"))[0]).toMatchObject({ month: "2027-03", costCents: 700 });
});
