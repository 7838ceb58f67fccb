import { type InvoiceWithLines, viewWithLines, withLines } from "@/lib/accounts/books/list-invoices";
import type { XeroSettings } from "@/lib/accounts/books/settings";
import { nzDate, withinDates } from "@/lib/platform/calendar";
import { countryName } from "@/lib/registry/contacts/countries";
import { soleName } from "@/lib/registry/contacts/holder";
import { type Batching, xeroAmount, xeroDate, type XeroDocument, type XeroRow } from "./xero-csv";

const DOCUMENTS_AT_ONCE = 200;

function rowsOf({ buyer, number, issuedAt, dueAt, lines }: InvoiceWithLines, xero: XeroSettings): XeroRow[] {
  const name = soleName(buyer);
  const { reference, email, address } = buyer;
  const heading: XeroRow = {
    "*ContactName": xero.referenceInName ? `${name} (${reference})` : name,
    EmailAddress: email,
    POAddressLine1: address.line1,
    POAddressLine2: address.line2,
    POCity: address.city,
    PORegion: address.region,
    POPostalCode: address.postcode,
    POCountry: countryName(address.country),
    "*InvoiceNumber": number,
    Reference: reference,
    "*InvoiceDate": xeroDate(nzDate(issuedAt)),
    "*DueDate": xeroDate(nzDate(dueAt)),
  };
  return lines.map((line) => ({
    ...heading,
    "*Description": line.corrects ? `${line.description} (corrects ${line.corrects})` : line.description,
    "*Quantity": "1",
    "*UnitAmount": xeroAmount(line.netCents),
    "*AccountCode": xero.salesAccount,
    "*TaxType": line.gstBasisPoints === 0 ? xero.zeroRatedSalesTax : xero.salesTax,
    TaxAmount: xeroAmount(line.gstCents),
    Currency: "NZD",
  }));
}

/** Marks the invoices and credit notes that a batch takes, and gives their rows in the order of issue. */
export async function* takeSales({ tx, id, xero, from, to, again }: Batching): AsyncGenerator<XeroDocument[]> {
  const { gte = new Date(0), lt } = withinDates(from, to);
  let after = 0;
  for (;;) {
    const found = await tx.$queryRaw<{ id: string; repeated: boolean }[]>`
      SELECT id, repeated FROM (
        SELECT id, position, EXISTS (SELECT FROM "XeroExportLine" WHERE "sourceId" = i.id::text) AS repeated
        FROM "Invoice" i WHERE position > ${after} AND "issuedAt" >= ${gte} AND "issuedAt" < ${lt}
      ) documents WHERE ${again} OR NOT repeated ORDER BY position LIMIT ${DOCUMENTS_AT_ONCE}`;
    if (found.length === 0) return;
    const repeated = new Set(found.filter((row) => row.repeated).map((row) => row.id));
    await tx.xeroExportLine.createMany({ data: found.map((row) => ({ sourceId: row.id, exportId: id })) });
    const invoices = await tx.invoice.findMany({
      where: { id: { in: found.map((row) => row.id) } },
      include: withLines,
      orderBy: { position: "asc" },
    });
    yield invoices.map(viewWithLines).map((invoice) => ({
      rows: rowsOf(invoice, xero),
      lines: invoice.lines.length,
      repeats: repeated.has(invoice.id) ? invoice.lines.length : 0,
      netCents: invoice.netCents,
      gstCents: invoice.gstCents,
    }));
    after = invoices.at(-1)?.position ?? after;
  }
}
