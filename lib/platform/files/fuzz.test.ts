import { unzipSync, zipSync } from "fflate";
import { test } from "vitest";
import { readPastedList } from "@/lib/bulk/actions/read-pasted-list";
import { Problem } from "@/lib/platform/problem";
import { readDomainList } from "@/lib/portfolio/sync/read-list";
import { readingChoices, statementFields } from "@/lib/reconciliation/statements/fields";
import { nzPolicy } from "@/lib/registry/adapters/srs/nz-policy";
import { readDomainName } from "@/lib/registry/names/domain-name";
import { fuzz } from "@/testing/fuzz";
import { readWholeStatement } from "@/testing/statements";
import { workbook } from "@/testing/workbook";
import { bufferSource } from "./file-source";
import { findLayout } from "./find-layout";

const rows = [
  ["Date", "Domain", "Type", "Amount", "GST", "Term", "Period start", "Invoice"],
  ["2027-03-04T10:00:00+13:00", "kea.co.nz", "Create", "1234.50", "185.17", "1 year", "4 March 2027", "7"],
  ["31/03/2027 2:15 pm", "whānau.nz", "Renew", "$22.00", "3.30", "12 months", "31-Mar-27", "7"],
  ["2027-04-02", "xn--whnau-gwa.nz", "Refund", "(22.00)", "", "", "", ""],
];
const joined = (separator: string) => rows.map((cells) => cells.join(separator)).join("\r\n");
const book = workbook({
  March: [
    ...rows,
    [{ number: 46_450.5, format: "time" }, "tui.nz", "Renew", 22, 3.3, "1 year", { number: 46_450, format: "date" }],
  ],
});

/** As a statement, and as a list of domains. */
async function read(bytes: Buffer) {
  const source = bufferSource("file", bytes);
  const layout = await findLayout(source, statementFields);
  await readWholeStatement(source, {
    ...layout,
    ...readingChoices.parse({ mapping: layout.mapping, gst: "without" }),
    ...{ timeZone: "Pacific/Auckland", policies: [nzPolicy], now: new Date("2027-05-01"), gstRateAt: () => 1_500 },
  });
  await readDomainList(source, [nzPolicy]);
}

test("text files", () => {
  const samples = [
    joined(","),
    `Statement\n"${joined('";"').replaceAll("\r\n", '"\n"')}"\n`,
    Buffer.from(`\ufeff${joined("\t")}`, "utf16le"),
  ];
  return fuzz({ samples, runs: 500, clean: [Problem], read });
});

test("a workbook's zip", () => fuzz({ samples: [book], runs: 200, clean: [Problem], read }));

const parts = unzipSync(book);
test.each(Object.keys(parts))("a workbook's %s", (path) =>
  fuzz({
    samples: [Buffer.from(parts[path]!)],
    runs: 60,
    clean: [Problem],
    read: (bytes) => read(Buffer.from(zipSync({ ...parts, [path]: bytes }, { level: 0 }))),
  }),
);

test("pasted lists", () =>
  fuzz({
    samples: ["kea.nz, whānau.co.nz\nhttps://www.tui.nz/a\n", "xn--whnau-gwa.nz\ta1b2c3d4\r\n"],
    runs: 500,
    clean: [Problem],
    read(bytes) {
      for (const { name } of readPastedList(bytes.toString(), { withCodes: bytes.includes("\t") })) {
        const read = readDomainName(name, [nzPolicy]);
        if ("reason" in read) throw new Problem(read.reason);
      }
    },
  }));
