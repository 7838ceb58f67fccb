import fc from "fast-check";
import iconv from "iconv-lite";
import { describe, expect, test } from "vitest";
import { fieldsOf } from "@/lib/bulk/imports/fields";
import { type TestCell, workbook, zipOf } from "@/testing/workbook";
import { damageTo } from "./cells";
import { bufferSource, type FileSource } from "./file-source";
import { findLayout, requireColumns } from "./find-layout";
import { readRecords } from "./read-records";
import { readTable } from "./read-table";
import { writeCsv } from "./write-csv";

const fields = fieldsOf("domains");

async function records(file: string | Buffer | FileSource, name = "list.csv") {
  const source = typeof file === "object" && "size" in file ? file : bufferSource(name, Buffer.from(file));
  const layout = await findLayout(source, fields);
  requireColumns(layout, fields);
  const found = [];
  for await (const record of readRecords(source, layout)) found.push(record);
  return found;
}

const table = [
  ["Domain", "Customer", "Postcode", "Auth Code"],
  ["kōwhai.nz", "Tāne Whārangi", "0110", "0aB3xY7k"],
  ["kea.co.nz", "Kea Café", "6011", ""],
];
const clean = [
  { domain: "kōwhai.nz", name: "Tāne Whārangi", postcode: "0110", udai: "0aB3xY7k" },
  { domain: "kea.co.nz", name: "Kea Café", postcode: "6011" },
];
const text = (delimiter = ",", end = "\n", rows = table) => rows.map((row) => row.join(delimiter) + end).join("");
const each = (change: (cell: string) => string) => table.map((row) => row.map(change));

describe("reads as the clean file does", () => {
  test.each<[string, string | Buffer]>([
    ["UTF-8 with a byte-order mark", `\ufeff${text()}`],
    ...["utf-16le", "utf-16be"].flatMap((encoding) =>
      [true, false].map((addBOM): [string, Buffer] => [
        `${encoding}, marked: ${addBOM}`,
        iconv.encode(text("\t", "\r\n"), encoding, { addBOM }),
      ]),
    ),
    ["UTF-32", iconv.encode(text(), "utf-32le", { addBOM: true })],
    ["semicolons", text(";")],
    ["tabs", text("\t")],
    ["pipes", text("|")],
    ["a sep= line", `sep=~\r\n${text("~")}`],
    ["CR line ends", text(",", "\r")],
    ["doubled CRs", text(",", "\r\r\n")],
    ["no last line end", text().trimEnd()],
    ["Ctrl-Z at the end", `${text()}\x1a`],
    ["a title that holds another delimiter", `Domains, as at 1 March\nAccount:;me@example.nz\n\n${text(";")}`],
    ["a title that is also a heading", `Domains\n${text()}`],
    ["blank rows", `\n,,,\n${text(",", "\n \n,,,\n")}`],
    [
      "blank columns",
      text(
        ",",
        "\n",
        table.map((row) => ["", row[0]!, "", ...row.slice(1), "", ""]),
      ),
    ],
    ["trailing totals", `${text()}\nTotal,2,,\n2 domains\nGenerated on 1/3/2027\n`],
    ["two files joined", `${text(",", "\n", table.slice(0, 2))}\ufeff${text(",", "\n", [table[0]!, table[2]!])}`],
    ["other headings", text().replace(/.*/, " DOMAIN_NAME ,customer  name,Post-Code,UDAI (8 letters)")],
    [
      "every cell quoted, with spaces",
      text(
        " , ",
        "\n",
        each((cell) => `"${cell}"`),
      ),
    ],
    [
      "non-breaking spaces",
      text(
        ",",
        "\n",
        each((cell) => `\u00a0${cell}\u00a0`),
      ),
    ],
    ['="0110"', text().replace("0110", '="0110"').replace("6011", '"=""6011"""')],
    ["a leading apostrophe", text().replace("0110", "'0110")],
    ["a Markdown fence", `\`\`\`csv\n${text()}\`\`\`\n`],
    ["short rows", text().replace("6011,", "6011")],
  ])("%s", async (_, file) => {
    expect((await records(file)).map(({ values, problem }) => problem ?? values)).toEqual(clean);
  });

  const numeric: TestCell[][] = [
    table[0]!,
    ["kōwhai.nz", "Tāne Whārangi", { number: 110, format: "0000" }, "0aB3xY7k"],
    ["kea.co.nz", "Kea Café", 6011, null, "a note beside the table"],
  ];
  test.each([
    ["shared strings", workbook({ A: table })],
    ["inline strings", workbook({ A: table }, { inline: true })],
    ["numbers", workbook({ A: numeric })],
    ["a cover sheet and a hidden one", workbook({ Cover: [["Read me"]], ".old": [["domain"], ["old.nz"]], A: table })],
    ["CSV under that name", Buffer.from(text())],
  ])("an .xlsx with %s", async (_, file) => {
    expect((await records(file, "list.xlsx")).map(({ values, problem }) => problem ?? values)).toEqual(clean);
  });

  test("however its bytes are split", async () => {
    for (const bytes of [Buffer.from(text(",", "\r\n")), iconv.encode(text(",", "\r\n"), "utf-16be")]) {
      const read = async function* (start = 0, end = bytes.length) {
        for (let at = start; at < end; at += 1) yield bytes.subarray(at, at + 1);
      };
      expect(await records({ name: "a.csv", size: bytes.length, read })).toEqual(await records(text()));
    }
  });

  test.each(["windows-1252", "macintosh"])("%s, with a note", async (encoding) => {
    const file = iconv.encode("domain,customer\nkea.nz,Zoë’s Café\n", encoding);
    expect((await records(file))[0]!.values.name).toBe("Zoë’s Café");
    expect((await findLayout(bufferSource("a.csv", file), fields)).notes).toEqual([
      expect.stringContaining("no macrons"),
    ]);
  });
});

test("rows are numbered as a spreadsheet shows them", async () => {
  const csv = 'Our list\n\ndomain,address\nkea.nz,"Flat 2,\r\n1 Kea Road"\n\ntui.nz,The 5" Shop\n';
  expect(await records(csv)).toEqual([
    { line: 4, values: { domain: "kea.nz", line1: "Flat 2,\n1 Kea Road" } },
    { line: 6, values: { domain: "tui.nz", line1: 'The 5" Shop' } },
  ]);
  const book = workbook({ A: [["Our list"], [], [null, "domain"], [], [null, "kea.nz"]] });
  expect(await records(book, "a.xlsx")).toEqual([{ line: 5, values: { domain: "kea.nz" } }]);
});

test("a workbook's dates are read under either epoch", async () => {
  for (const [number, date1904] of [
    [46477.5, false],
    [45015, true],
  ] as const) {
    const book = workbook(
      {
        A: [
          ["domain", "expiry"],
          ["kea.nz", { number, format: "date" }],
        ],
      },
      { date1904 },
    );
    expect((await records(book, "a.xlsx"))[0]!.values.expiry).toBe("2027-03-31");
  }
});

test("a row that only looks like a total is kept", async () => {
  expect(await records("customer,domain\nTotal,total.nz\n2 Names Ltd,two.nz\n")).toHaveLength(2);
});

test("a shifted or cut row is marked, by row and column", async () => {
  const found = await records("domain,customer,city\nkea.nz,Kea, Ltd,Nelson\ntui.nz,Tu");
  expect(found[0]!.problem).toMatch(/^Row 2, column D: this is beyond the last heading/);
  expect(found[1]!.problem).toMatch(/^Row 3 stops at column B \(customer\).*cut short/);
});

const book = workbook({ A: table });
test.each<[string, string | Buffer, RegExp, string?]>([
  ["an empty file", "", /is empty/],
  ["blank rows alone", "\ufeff\r\n,,\r\n", /is empty/],
  ["no header", "kea.co.nz\ntui.nz\n", /no header row.*"domain"/],
  ["no header, and a value that is a heading", "kea.co.nz,x\nname\n", /no header row/],
  ["a header alone", "domain\n", /no rows under its header/],
  ["a header and a total", "domain\nTotal: 0\n", /no rows under its header/],
  ["other columns", "colour,size\nred,kea.nz\n", /No column is headed "domain". Row 1 has "colour", "size"/],
  ["a repeated heading", "domain,udai,Domain\nkea.nz,a,tui.nz\n", /Row 1, columns A and C/],
  ["a quote that never closes", 'domain,customer\nkea.nz,"Kea\ntui.nz,Tui\n', /Row 2 opens a quotation mark/],
  [
    "a quote that a later row closes",
    'domain,customer\nkea.nz,"Kea\ntui.nz,"Tui, Ltd"\n',
    /Row 2 opens a quotation mark/,
  ],
  [
    "mixed encodings",
    Buffer.concat([Buffer.from(text()), Buffer.from("a.nz,Café Ltd\n", "latin1")]),
    /mixes UTF-8.*line 4/,
  ],
  ["another script's code page", iconv.encode("domain,customer\nkea.nz,Привет\n", "windows-1251"), /neither Unicode/],
  ["macrons in GBK", iconv.encode(text(), "gbk"), /neither Unicode/],
  ["UTF-8 cut inside a letter", Buffer.from("domain\nkō").subarray(0, -1), /cut short/],
  ["an .xlsx renamed .csv", book, /really an Excel workbook.*\.xlsx/],
  ["a truncated workbook", book.subarray(0, -40), /damaged or was cut short/, "a.xlsx"],
  ["an old .xls", Buffer.from("d0cf11e0a1b11ae10000", "hex"), /old Excel file/, "a.xls"],
  [
    "an .ods",
    zipOf({ mimetype: "application/vnd.oasis.opendocument.spreadsheet", "content.xml": "<a/>" }),
    /OpenDocument/,
    "a.ods",
  ],
  ["a zipped CSV", zipOf({ "list.csv": text() }), /zip archive/, "a.zip"],
  ["a PDF", "%PDF-1.7\n", /PDF/],
  ["a web page saved as .xls", "<html><table><tr><td>domain", /web page/, "a.xls"],
  ["a picture", Buffer.from("89504e470d0a1a0a0000000d49484452", "hex"), /not a table of text/],
  [
    "a zip bomb",
    zipOf({ "xl/workbook.xml": "", "xl/_rels/workbook.xml.rels": " ".repeat(25e6) }),
    /unpacks to more/,
    "a.xlsx",
  ],
  ["an endless row", `domain\n${"a".repeat(1_100_000)}\n`, /Row 2 is longer than the limit/],
])("names the cause: %s", async (_, file, message, name) => {
  await expect(records(file, name)).rejects.toMatchObject({ name: "Problem", message: expect.stringMatching(message) });
});

test("a million rows are taken, and one more is refused before they are parsed", async () => {
  const rows = (count: number) => bufferSource("a.csv", Buffer.from(`Title\ndomain\n${"a.nz\n\n".repeat(count)}`));
  expect((await findLayout(rows(1_000_000), fields)).headerLine).toBe(2);
  await expect(findLayout(rows(1_000_001), fields)).rejects.toThrow("limit of 1,000,000");
});

test.each([
  ["1.23E+07", /rounded/],
  ["1,23457E+11", /rounded/],
  ["#N/A", /spreadsheet's error/],
  ["T?ne", /lost a macron/],
  ["?tautahi", /lost a macron/],
  ["t?.nz", /lost a macron/],
  [iconv.decode(Buffer.from("Tūī"), "windows-1252"), /garbled/],
])("%s is known to be damaged", (value, cause) => expect(damageTo(value)).toMatch(cause));

test.each(["Tāne", "12345E10", "Got Milk?", "Åsa Ängel", "São João"])("%s is not", (value) => {
  expect(damageTo(value)).toBeUndefined();
});

async function csvOf(rows: string[][]) {
  let csv = "";
  for await (const part of writeCsv<string[]>({ A: (row) => row[0], B: (row) => row[1], C: () => "x" }, [rows]))
    csv += part;
  return csv;
}

test("written CSV keeps macrons and zeros, and holds no live formula", async () => {
  expect(
    await csvOf([
      ["Tāne", "0110"],
      ["=1+1", "@SUM(A1)"],
      ["+64", "-2"],
      ["\t=A1", "a;=B1"],
    ]),
  ).toBe(`\ufeffA,B,C\r\nTāne,"=""0110""",x\r\n'=1+1,'@SUM(A1),x\r\n'+64,'-2,x\r\n"'\t=A1","a;=B1",x\r\n`);
});

test("what is written reads back", async () => {
  const cell = fc.string({ unit: fc.constantFrom(..."aā01 ,;|'=+-@\"E"), maxLength: 8 }).map((value) => value.trim());
  const property = fc.asyncProperty(fc.array(fc.tuple(cell, cell), { minLength: 1, maxLength: 4 }), async (rows) => {
    const read = [];
    for await (const { cells } of readTable(bufferSource("a.csv", Buffer.from(await csvOf(rows)))))
      read.push(cells.slice(0, 2));
    expect(read.slice(1)).toEqual(rows);
  });
  await fc.assert(property, { seed: 1, numRuns: 500 });
});
