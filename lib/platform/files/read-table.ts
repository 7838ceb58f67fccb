import { Problem } from "@/lib/platform/problem";
import { type FileSource, readStart, type Row, type Sheet } from "./file-source";
import { MAX_FILE_BYTES, TOO_LARGE } from "./limits";
import { openCsv } from "./read-csv";
import { openXlsx } from "./read-xlsx";

const otherFormats: [string, string][] = [
  [
    "\xd0\xcf\x11\xe0",
    'This is an old Excel file (.xls), or a workbook with a password. Save it as .xlsx with no password, or as "CSV UTF-8".',
  ],
  ["%PDF-", "This is a PDF. Ask for the list as CSV or .xlsx instead."],
  ["\x1f\x8b", "This file is compressed with gzip. Unpack it first."],
  ["{\\rtf", "This is a rich text document. Save it as plain text or CSV."],
];

/** What a file holds is told from its bytes. A text file is one sheet. */
export async function openSheets(source: FileSource): Promise<Sheet[]> {
  if (source.size > MAX_FILE_BYTES) throw new Problem(TOO_LARGE);
  const start = (await readStart(source, 8)).toString("latin1");
  const other = otherFormats.find(([mark]) => start.startsWith(mark));
  if (other) throw new Problem(other[1]);
  return start.startsWith("PK\x03\x04") ? openXlsx(source) : [await openCsv(source)];
}

/** Every row of a sheet that is not blank, title and header included. With no sheet named, the first. */
export async function* readTable(source: FileSource, sheetName?: string): AsyncGenerator<Row> {
  const sheet = (await openSheets(source)).find(({ name }) => sheetName === undefined || name === sheetName);
  if (!sheet) throw new Problem(`${source.name} has no sheet named "${sheetName ?? ""}".`);
  yield* sheet.rows();
}
