import { expect, test } from "vitest";
import { bufferSource } from "@/lib/platform/files/file-source";
import { findLayout } from "@/lib/platform/files/find-layout";
import { nzPolicy } from "@/lib/registry/adapters/srs/nz-policy";
import { readWholeStatement } from "@/testing/statements";
import { workbook } from "@/testing/workbook";
import { readingChoices, statementFields } from "./fields";
import type { Reading } from "./read-statement";

async function read(file: string[] | Buffer, more: Partial<Reading> = {}) {
  const source = bufferSource("statement", Array.isArray(file) ? Buffer.from(file.join("\r\n")) : file);
  const layout = await findLayout(source, statementFields);
  return readWholeStatement(source, {
    ...layout,
    ...readingChoices.parse({ mapping: layout.mapping, gst: "without", dates: "dayFirst" }),
    timeZone: "Pacific/Auckland",
    policies: [nzPolicy],
    now: new Date("2027-05-01T00:00:00Z"),
    gstRateAt: () => 1_500,
    ...more,
  });
}

const clean = [
  "Date,Domain,Type,Amount",
  "2027-03-04,kea.co.nz,Create,1234.50",
  "2027-03-31,whānau.nz,Renew,22.00",
  "2027-04-02,kea.co.nz,Refund,-22.00",
];
const serial = (number: number) => ({ number, format: "date" as const });

const saved: Record<string, [string[] | Buffer, Partial<Reading>?]> = {
  "with a title, dollar signs, brackets and totals": [
    [
      "\ufeffTransaction details,,,",
      "Account 90,March 2027,,",
      "",
      "Date,Domain Name,Type,Amount (NZD)",
      '4/03/2027,KEA.CO.NZ,Create,"$1,234.50"',
      "31/03/2027,xn--whnau-gwa.nz,Renew,$22.00",
      ',,Subtotal,"$1,256.50"',
      "2/04/2027,kea.co.nz,Refund,(22.00)",
      'Total,,,"$1,234.50"',
      "GST 15%,,,185.17",
      'Total incl. GST,,,"1,419.67"',
      "Printed on 1 May 2027",
    ],
  ],
  "with semicolons and decimal commas": [
    [
      "Date;Domain;Type;Amount",
      "04.03.2027;kea.co.nz;Create;1.234,50",
      "31.03.2027;whānau.nz;Renew;22",
      "02.04.2027;kea.co.nz;Refund;22,00 CR",
      ";;;1.234,50",
    ],
  ],
  "with credits told only by their words, and Excel's day numbers": [
    [
      "Date,Domain,Type,Amount",
      "46450,kea.co.nz,Create,1234.5",
      "31-Mar-27,whānau.nz,Renew,22",
      "2/04/2027 0:00,kea.co.nz,Refund,22",
    ],
  ],
  "with debit and credit columns, and a payment": [
    [
      "Date,Domain,Type,Debit,Credit",
      "1/03/2027,,Payment received,,500.00",
      "4/03/2027,kea.co.nz,Create,1234.50,",
      "31/03/2027,whānau.nz,Renew,22.00,",
      "2/04/2027,kea.co.nz,Refund,,22.00",
      "Total,,,1256.50,522.00",
    ],
  ],
  "with GST, month first and charges negative": [
    [
      "Date,Domain,Type,Amount",
      "03/04/2027,kea.co.nz,Create,-1419.67",
      "03/31/2027,whānau.nz,Renew,-25.30",
      "04/02/2027,kea.co.nz,Refund,25.30",
      "Total,,,-1419.67",
    ],
    { gst: "with", dates: "monthFirst", charges: "negative" },
  ],
  "as a workbook": [
    workbook({
      Charges: [
        ["March statement"],
        [],
        ["Date", "Domain", "Type", "Amount"],
        [serial(46450), "kea.co.nz", "Create", 1234.5],
        [serial(46477), "whānau.nz", "Renew", 22],
        [serial(46479), "kea.co.nz", "Refund", -22],
        ["Total", null, null, 1234.5000000000002],
      ],
    }),
  ],
};

test("a clean statement gives its lines", async () => {
  expect((await read(clean)).lines).toMatchObject([
    {
      domainName: "kea.co.nz",
      at: new Date("2027-03-04T00:00:00+13:00"),
      timed: false,
      cents: 123_450,
      kind: "registration",
    },
    { domainName: "xn--whnau-gwa.nz", cents: 2_200, kind: "renewal" },
    { domainName: "kea.co.nz", cents: -2_200, kind: "credit" },
  ]);
});

test.each(Object.keys(saved))("one saved %s gives the same lines", async (way) => {
  const { lines, problems } = await read(...saved[way]!);
  expect({ lines, problems }).toEqual({ lines: (await read(clean)).lines, problems: [] });
});

test.each([
  ["Total,,,1256.50", "Row 5 gives a total of $1,256.50, but the lines add up to $1,234.50"],
  ["Total,$99.00", "gives a total of $99.00"],
  ["03/25/2027,moa.nz,Renew,22.00", "Row 5, column A (Date): “03/25/2027” has its month first"],
  ["31/02/2027,moa.nz,Renew,22.00", "is not a date"],
  ["1/12/2027,moa.nz,Renew,22.00", "is in the future"],
  [",moa.nz,Renew,22.00", "column A (Date): this is blank"],
  ["1/03/2027,moa.nz,Renew,", "column D (Amount): this is blank"],
  ["1/03/2027,moa.nz,Renew,1,234.50", "cells may have shifted"],
  ["1/03/2027,moa.nz,Renew,22.005", "fraction of a cent"],
  ["1/03/2027,moa.nz,Renew,#VALUE!", "spreadsheet's error"],
  ["1/03/2027,wh?nau.nz,Renew,22.00", "lost a macron"],
  ["1/03/2027,moa.com,Renew,22.00", "not one of this registry’s names"],
])("%s is refused with its cause", async (row, cause) => {
  expect((await read([...clean, row])).problems).toEqual([expect.stringContaining(cause)]);
});

test("1,234 is read as the rest of the file shows, or as chosen, and is never guessed", async () => {
  const file = ["Date,Domain,Amount", '1/03/2027,kea.nz,"22,000"'];
  const first = async (rows: string[], more = {}) => (await read(rows, more)).lines[0]?.cents;
  expect((await read(file)).problems).toEqual([expect.stringContaining("Choose the decimal mark")]);
  expect(await first([...file, "1/03/2027,moa.nz,1.50"])).toBe(2_200_000);
  expect(await first([...file, '1/03/2027,moa.nz,"1,50"'])).toBe(2_200);
  expect(await first(file, { decimals: "comma" })).toBe(2_200);
});

test("times are in the billing time zone unless they, or their heading, name another", async () => {
  const times = async (file: string[] | Buffer, timeZone: string) =>
    (await read(file, { timeZone })).lines.map(({ at }) => at.toISOString());
  const rows = ["31/01/2027 11:30 pm", "2027-01-31T12:00:00Z", "1/02/2027 01:00 NZDT", "31/01/2027"].map(
    (date) => `${date},kea.nz,22`,
  );
  const named = ["2027-01-31T12:00:00.000Z", "2027-01-31T12:00:00.000Z"];
  expect(await times(["Date,Domain,Amount", ...rows], "UTC")).toEqual([
    "2027-01-31T23:30:00.000Z",
    ...named,
    "2027-01-31T00:00:00.000Z",
  ]);
  expect(await times(["Date,Domain,Amount", ...rows], "Pacific/Auckland")).toEqual([
    "2027-01-31T10:30:00.000Z",
    ...named,
    "2027-01-30T11:00:00.000Z",
  ]);
  const book = workbook({
    A: [
      ["Date (UTC)", "Domain", "Amount"],
      [{ number: 46477.5, format: "time" }, "kea.nz", 22],
    ],
  });
  expect(await times(book, "Pacific/Auckland")).toEqual(["2027-03-31T12:00:00.000Z"]);
});

test("a domain is found in a description, and a bare term needs its unit", async () => {
  const file = [
    "Date,Description,Term,Amount",
    "1/03/2027,Renewal of credit.co.nz,1,22.00",
    "1/03/2027,Monthly fee,,48.00",
  ];
  expect((await read(file)).problems).toEqual([expect.stringContaining("could be months or years")]);
  expect((await read(file, { terms: "years" })).lines).toMatchObject([
    { domainName: "credit.co.nz", kind: "renewal", termMonths: 12 },
    { domainName: "", description: "Monthly fee", cents: 4_800 },
  ]);
});

test("words make a credit of an unsigned amount only where they say so, and the preview names them", async () => {
  const types = ["Renewal (non-refundable)", "Renewal - no refund", "Renewal paid from credit", "Refund reversed"];
  const rows = [...types, "Renewal refund", "Reversal"].map((type) => `2027-03-04,kea.nz,${type},22.00`);
  const { lines, notes } = await read([clean[0]!, ...rows]);
  expect(lines.map(({ cents }) => cents)).toEqual([2_200, 2_200, 2_200, 2_200, -2_200, -2_200]);
  expect(notes).toContain("No amount has a sign, so these were read as credits: “Renewal refund” and “Reversal”.");
});

test("a dated row that begins like a balance or a total is a fee if it says so, and can be classed", async () => {
  const rows = ["2027-03-05,,Balance transfer fee,7.00", "2027-03-06,,Total protection lock,50.00", ",,Total,79.00"];
  const file = [clean[0]!, clean[2]!, ...rows];
  expect(await read(file)).toMatchObject({
    problems: [],
    loose: [
      { row: 3, as: "charge" },
      { row: 4, as: "omit", cents: 5_000 },
    ],
  });
  expect((await read(file, { rows: { 4: "charge" } })).lines.map(({ cents }) => cents)).toEqual([2_200, 700, 5_000]);
});
