import { strToU8, unzipSync, zipSync } from "fflate";
import { expect, test } from "vitest";
import { workbook } from "@/testing/workbook";
import { bufferSource } from "./file-source";
import { readTable } from "./read-table";

const SHEET = "xl/worksheets/sheet0.xml";
const STRINGS = "xl/sharedStrings.xml";
const row = '<row><c t="inlineStr"><is><t>kea.nz</t></is></c></row>';
const sheet = (rows: string) => `<worksheet><sheetData>${rows}</sheetData></worksheet>`;

async function countRows(parts: Record<string, string>) {
  const own = Object.fromEntries(Object.entries(parts).map(([path, text]) => [path, strToU8(text)]));
  const bytes = zipSync({ ...unzipSync(workbook({ A: [["domain"]] })), ...own }, { level: 0 });
  const lines = [];
  for await (const { line } of readTable(bufferSource("a.xlsx", Buffer.from(bytes)))) lines.push(line);
  return lines.length;
}

test("empty cells are passed over within the budget, and refused beyond it", async () => {
  const empty = (rows: number) => sheet(`<row>${"<c/>".repeat(1_000)}</row>`.repeat(rows) + row);
  expect(await countRows({ [SHEET]: empty(1_800) })).toBe(1);
  await expect(countRows({ [SHEET]: empty(2_100) })).rejects.toThrow("millions of empty cells");
  await expect(countRows({ [STRINGS]: `<sst>${"<si/>".repeat(2_100_000)}</sst>` })).rejects.toThrow(
    "millions of empty",
  );
  const commas = bufferSource("a.csv", Buffer.from(`domain\n${`${",".repeat(999)}\n`.repeat(20_001)}`));
  await expect(readTable(commas).next()).rejects.toThrow("millions of empty cells");
});

test("one text that is used again and again counts each time", async () => {
  const parts = {
    [STRINGS]: `<sst><si><t>${"a".repeat(900_000)}</t></si></sst>`,
    [SHEET]: sheet('<row><c t="s"><v>0</v></c></row>'.repeat(112)),
  };
  await expect(countRows(parts)).rejects.toThrow("more characters than the limit of 100,000,000");
});

test("a huge cell is called too long", async () => {
  const huge = "a".repeat(2_000_000);
  await expect(countRows({ [SHEET]: sheet(row + row.replace("kea.nz", huge)) })).rejects.toThrow(
    "Row 2, column A is longer than the limit of 1,000,000 characters",
  );
  await expect(countRows({ [STRINGS]: `<sst><si><t>${huge}</t></si></sst>` })).rejects.toThrow(
    "A cell of this workbook is longer",
  );
});
