import type { XeroSettings } from "@/lib/accounts/books/settings";
import { type Transaction, type XeroExportKind } from "@/lib/platform/database";
import { csvLines } from "@/lib/platform/files/write-csv";

const contact = [
  "*ContactName",
  "EmailAddress",
  "POAddressLine1",
  "POAddressLine2",
  "POAddressLine3",
  "POAddressLine4",
  "POCity",
  "PORegion",
  "POPostalCode",
  "POCountry",
  "*InvoiceNumber",
] as const;
const dates = ["*InvoiceDate", "*DueDate", "InventoryItemCode"] as const;
const amount = ["*Quantity", "*UnitAmount"] as const;
const coding = [
  "*AccountCode",
  "*TaxType",
  "TaxAmount",
  "TrackingName1",
  "TrackingOption1",
  "TrackingName2",
  "TrackingOption2",
  "Currency",
] as const;

/** Xero's templates, with the TaxAmount column that stops it working out GST its own way. */
const xeroHeadings = {
  sales: [...contact, "Reference", ...dates, "*Description", ...amount, "Discount", ...coding, "BrandingTheme"],
  bills: [...contact, ...dates, "Description", ...amount, ...coding],
} as const;

export type XeroRow = Partial<Record<(typeof xeroHeadings)[XeroExportKind][number], string>>;

/** From YYYY-MM-DD. */
export const xeroDate = (date: string): string => date.split("-").reverse().join("/");

export function xeroAmount(cents: number): string {
  const size = Math.abs(cents);
  return `${cents < 0 ? "-" : ""}${Math.floor(size / 100)}.${String(size % 100).padStart(2, "0")}`;
}

/** Xero takes a cell as it stands, so a postcode gets none of Excel's wrapping. Only a would-be formula is marked. */
function cellOf(row: XeroRow, heading: keyof XeroRow): string {
  const value = row[heading] ?? "";
  const isAmount = heading === "*UnitAmount" || heading === "TaxAmount";
  return !isAmount && /^\s*[=+\-@＝＋－＠]/.test(value) ? `'${value}` : value;
}

/** It has no byte-order mark, which could be read as part of the first heading. */
export async function* writeXeroCsv(kind: XeroExportKind, batches: AsyncIterable<XeroRow[]>): AsyncGenerator<string> {
  const headings: readonly (keyof XeroRow)[] = xeroHeadings[kind];
  yield csvLines([[...headings]]);
  for await (const rows of batches) yield csvLines(rows.map((row) => headings.map((heading) => cellOf(row, heading))));
}

export interface Batching {
  /** NZ dates, both included. */
  from?: string;
  to: string;
  /** Takes what an earlier batch holds too. */
  again: boolean;
  tx: Transaction;
  id: number;
  xero: XeroSettings;
  now: Date;
}

/** An invoice, a credit note or a bill. Its rows stay in one file. */
export interface XeroDocument {
  rows: XeroRow[];
  lines: number;
  repeats: number;
  netCents: number;
  gstCents: number;
}
