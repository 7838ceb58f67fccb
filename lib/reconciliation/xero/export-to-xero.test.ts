import { randomUUID } from "node:crypto";
import { expect } from "vitest";
import { setCustomerRate } from "@/lib/accounts/billing/set-customer-rate";
import { setPrice } from "@/lib/accounts/billing/set-price";
import { readBillingSettings, saveXeroSettings } from "@/lib/accounts/books/settings";
import { startOfNzDate } from "@/lib/platform/calendar";
import { storeStatementLines } from "@/lib/reconciliation/matching/store-statement-lines";
import { marginsCsv, reportChargesToCome, reportMargins } from "@/lib/reconciliation/reports/reports";
import type { Portal } from "@/lib/registry/operations/portal";
import { adjust, chargeMany, issueAll, rowsOf, textOf } from "@/testing/books";
import { onEachProtocol, staff, test } from "@/testing/fixtures";
import { exportToXero, xeroExportInput } from "./export-to-xero";
import { countWaiting, downloadXeroExport, getXeroExport } from "./list-exports";

const make = (portal: Portal, kind: string, more = {}) =>
  exportToXero(portal, staff, xeroExportInput.parse({ key: randomUUID(), kind, to: "2027-03-31", ...more }));
const download = async (portal: Portal, { id }: { id: number }, file?: number) =>
  textOf((await downloadXeroExport(portal, { id, file })).csv);
const cents = (text: string | undefined) => Math.round(Number(text) * 100);
const totalOf = (rows: Record<string, string>[]) =>
  rows.reduce((sum, row) => sum + Number(row["*Quantity"]) * cents(row["*UnitAmount"]) + cents(row.TaxAmount), 0);

async function bill(portal: Portal, lines: [name: string, date: string, cents: number][]) {
  const { id: connectionId } = await portal.db.connection.findFirstOrThrow();
  const now = await portal.clock.now();
  const given = lines.map(([domainName, date, cents]) => ({
    domainName,
    // The same date in UTC and in New Zealand, wherever the registry cuts its months.
    at: new Date(`${date}T06:00:00Z`),
    timed: false,
    cents,
  }));
  await portal.db.$transaction((tx) => storeStatementLines(tx, { connectionId, fileName: "a.csv", now, lines: given }));
}

test("sales follow Xero's template, equal our totals, and go once unless asked", async ({ portal, desk }) => {
  const { id, reference } = await desk.customer({ name: "=Kea, Tāne & Co" });
  for (const amount of [29.95, 29.95, 29.95]) await adjust(portal, id, amount, "@Hosting");
  await adjust(portal, id, -10, "-Goodwill");
  await setCustomerRate(portal, staff, { customerId: id, discount: 0, zeroRated: true, evidence: "Moved to Perth" });
  await adjust(portal, id, 1_234.5);
  const { totalCents } = await issueAll(portal);
  expect(await countWaiting(portal)).toMatchObject({ documents: 2, salesCents: totalCents });

  const [batch, same] = await Promise.all([make(portal, "sales", { key: "a" }), make(portal, "sales", { key: "a" })]);
  expect(same).toEqual(batch);
  const csv = await download(portal, batch);
  expect(csv.split("\r\n").slice(0, 2)).toEqual([
    "*ContactName,EmailAddress,POAddressLine1,POAddressLine2,POAddressLine3,POAddressLine4,POCity,PORegion,POPostalCode,POCountry,*InvoiceNumber,Reference,*InvoiceDate,*DueDate,InventoryItemCode,*Description,*Quantity,*UnitAmount,Discount,*AccountCode,*TaxType,TaxAmount,TrackingName1,TrackingOption1,TrackingName2,TrackingOption2,Currency,BrandingTheme",
    `"'=Kea, Tāne & Co",tane@example.com,1 Example Road,,,,Whangārei,,0110,New Zealand,DOM-000001,${reference},10/03/2027,30/03/2027,,'@Hosting,1,29.95,,200,15% GST on Income,4.49,,,,,NZD,`,
  ]);
  const rows = rowsOf(csv);
  expect(rows.slice(3)).toMatchObject([
    { "*UnitAmount": "1234.50", "*TaxType": "Zero Rated", TaxAmount: "0.00" },
    { "*InvoiceNumber": "DCN-000001", "*Description": "'-Goodwill", "*UnitAmount": "-10.00", TaxAmount: "-1.50" },
  ]);
  expect([totalOf(rows), totalCents]).toEqual([132_632, 132_632]);

  await expect(make(portal, "sales")).rejects.toThrow("that has not been exported");
  await saveXeroSettings(portal, staff, { ...(await readBillingSettings(portal.db)).xero, salesAccount: "260" });
  expect(await download(portal, batch)).toBe(csv);
  const again = await make(portal, "sales", { again: true });
  expect(await getXeroExport(portal, String(again.id))).toMatchObject({ id: 2, lines: 5, repeats: 5 });
  expect(rowsOf(await download(portal, again))[0]).toMatchObject({ "*AccountCode": "260" });
});

test("a large batch comes in files of up to 500 rows, and no invoice is split or taken twice", async ({ portal }) => {
  await chargeMany(portal, [300, 300, 300]);
  await issueAll(portal);
  const tries = await Promise.allSettled([make(portal, "sales"), make(portal, "sales")]);
  expect(tries.map(({ status }) => status).sort()).toEqual(["fulfilled", "rejected"]);
  const files = await Promise.all(
    [1, 2, 3, undefined].map(async (file) => rowsOf(await download(portal, { id: 1 }, file))),
  );
  expect(files.map((rows) => [rows.length, new Set(rows.map((row) => row["*InvoiceNumber"])).size])).toEqual([
    [300, 1],
    [300, 1],
    [300, 1],
    [900, 3],
  ]);
  await expect(download(portal, { id: 1 }, 4)).rejects.toThrow("no such file");
});

test("bills sum the registry's confirmed lines, and what comes late or vanishes follows once", async ({ portal }) => {
  await bill(portal, [
    ["a.nz", "2027-02-01", 2_995],
    ["b.nz", "2027-02-02", 2_995],
    ["c.nz", "2027-02-28", 2_995],
    ["d.nz", "2027-02-28", -150],
    ["e.nz", "2027-02-28", 700],
  ]);
  await portal.db.registryLine.updateMany({ where: { domainName: "e.nz" }, data: { pending: true } });
  const csv = await download(portal, await make(portal, "bills"));
  expect(csv.split("\r\n")).toEqual([
    "*ContactName,EmailAddress,POAddressLine1,POAddressLine2,POAddressLine3,POAddressLine4,POCity,PORegion,POPostalCode,POCountry,*InvoiceNumber,*InvoiceDate,*DueDate,InventoryItemCode,Description,*Quantity,*UnitAmount,*AccountCode,*TaxType,TaxAmount,TrackingName1,TrackingOption1,TrackingName2,TrackingOption2,Currency",
    'InternetNZ,,,,,,,,,,REG-2027-02,28/02/2027,20/03/2027,,"Credits, February 2027",1,-1.50,310,15% GST on Expenses,-0.22,,,,,NZD',
    'InternetNZ,,,,,,,,,,REG-2027-02,28/02/2027,20/03/2027,,"Charges, February 2027",3,29.95,310,15% GST on Expenses,13.47,,,,,NZD',
    "",
  ]);
  expect(await countWaiting(portal)).toMatchObject({ billLines: 0, pendingLines: 1 });
  await expect(make(portal, "bills")).rejects.toThrow("has not been exported");

  await portal.db.registryLine.updateMany({ data: { pending: false } });
  const withdrawnAt = await portal.clock.now();
  const [line] = await portal.db.registryLine.updateManyAndReturn({
    where: { domainName: "a.nz" },
    data: { withdrawnAt },
  });
  await portal.db.registryLine.create({
    data: { ...line!, id: undefined, kind: "withdrawal", cents: -line!.cents, occurrence: -1, withdrawsId: line!.id },
  });
  const late = rowsOf(await download(portal, await make(portal, "bills")));
  expect(late.map((row) => [row["*InvoiceNumber"], row["*UnitAmount"]])).toEqual([
    ["REG-2027-02-B2", "7.00"],
    ["REG-2027-02-B2", "-29.95"],
  ]);
  const { _sum } = await portal.db.xeroExport.aggregate({ _sum: { netCents: true } });
  expect(Number(_sum.netCents)).toBe((await portal.db.registryLine.aggregate({ _sum: { cents: true } }))._sum.cents);
});

onEachProtocol((test, protocol) => {
  test("reports give margins by month, and the renewals to come at the prices that will hold", async ({
    portal,
    desk,
  }) => {
    // The SRS renews by the month, and IRS by the year.
    const { termMonths, revenueCents, toCome } = {
      epp: { termMonths: 12, revenueCents: 12_000, toCome: [0, 2_200, 0, 0, 0, 0, 2_400, 0, 0, 0, 0, 0] },
      srs: { termMonths: 1, revenueCents: 1_200, toCome: [0, 150, 150, 150, 200, 200, 2_600, 200, 200, 200, 200, 200] },
    }[protocol];
    const domains = {
      "year.nz": { expiresAt: startOfNzDate("2027-09-10"), renewalTermMonths: 12 },
      "shortest.nz": { expiresAt: startOfNzDate("2027-04-10") },
      "leaving.nz": { expiresAt: startOfNzDate("2027-04-10"), atExpiry: "cancel" },
    } as const;
    for (const [name, data] of Object.entries(domains)) {
      await desk.register(name, { termMonths });
      await portal.db.domain.update({ where: { name }, data });
    }
    await bill(portal, [
      ["a.nz", "2027-02-28", 150],
      ["year.nz", "2027-03-01", 900],
    ]);
    const margins = await reportMargins(portal);
    expect([margins.length, ...margins.slice(-2)]).toEqual([
      12,
      { month: "2027-02", revenueCents: 0, costCents: 150, marginCents: -150 },
      { month: "2027-03", revenueCents, costCents: 900, marginCents: revenueCents - 900 },
    ]);
    expect(await textOf(marginsCsv(margins))).toContain("2027-02-01,0,1.5,-1.5\r\n");

    await setPrice(portal, staff, {
      list: "wholesale",
      zone: "nz",
      termMonths,
      cents: 200 * termMonths,
      from: startOfNzDate("2027-07-01"),
    });
    expect((await reportChargesToCome(portal)).map(({ cents }) => cents)).toEqual(toCome);
  });
});
