import { posix } from "node:path";
import { Problem } from "@/lib/platform/problem";
import { Budget } from "./budget";
import { cleanCell, columnIndex, columnLetter } from "./cells";
import type { FileSource, Row, Sheet } from "./file-source";
import { MAX_COLUMNS, MAX_ROW_LENGTH, MAX_SHARED_STRINGS, tooLong, tooMany, tooWide } from "./limits";
import { fromSerial } from "./read-date";
import { openZip, readXml, walkXml, type Zip } from "./read-zip";

const MAX_SHEET_BYTES = 1_500_000_000;
/** Shared strings are the one part that is held in memory. */
const MAX_STRINGS_BYTES = 100_000_000;
const MAX_PART_BYTES = 30_000_000;
const DAYS_FROM_1900_TO_1904 = 1_462;

interface Workbook {
  zip: Zip;
  budget: Budget;
  strings: string[];
  /** The number format of each cell style. */
  formats: string[];
  epoch: number;
}

/** Excel writes a control character as _x000D_. */
function unescape(text: string): string {
  return text
    .replace(/_x([0-9A-F]{4})_/g, (_, code: string) => String.fromCharCode(parseInt(code, 16)))
    .replace(/\r\n?/g, "\n");
}

async function readStrings(zip: Zip, budget: Budget, path: string | undefined): Promise<string[]> {
  const strings: string[] = [];
  if (!path || !zip.has(path)) return strings;
  let [value, phonetic] = ["", false];
  await readXml(zip.text(path, MAX_STRINGS_BYTES), budget, {
    open(name) {
      if (name === "rPh") phonetic = true;
    },
    close(name, text) {
      if (name === "t" && !phonetic) value += text;
      if (name === "rPh") phonetic = false;
      if (name !== "si") return;
      budget.value(value);
      if (strings.push(unescape(value)) > MAX_SHARED_STRINGS) {
        throw new Problem(tooMany("different texts", MAX_SHARED_STRINGS));
      }
      value = "";
    },
  });
  return strings;
}

async function readFormats(zip: Zip, budget: Budget, path: string | undefined): Promise<string[]> {
  const codes = new Map(["14", "15", "16", "17"].map((builtIn) => [builtIn, "d/m/y"])).set("22", "d/m/y h:mm");
  const formats: string[] = [];
  if (!path || !zip.has(path)) return formats;
  let inCellStyles = false;
  await readXml(zip.text(path, MAX_PART_BYTES), budget, {
    open(name, { numFmtId = "", formatCode = "" }) {
      if (name === "numFmt") codes.set(numFmtId, formatCode.replace(/"[^"]*"|\[[^\]]*\]|\\./g, ""));
      if (name === "cellXfs") inCellStyles = true;
      if (name === "xf" && inCellStyles) formats.push(codes.get(numFmtId) ?? "");
    },
    close(name) {
      if (name === "cellXfs") inCellStyles = false;
    },
  });
  return formats;
}

/** A number as its cell shows it, where that matters: a date, or a postcode with its zeros. */
function showNumber(stored: string, format: string, epoch: number): string {
  const number = Number(stored);
  if (stored === "" || !Number.isFinite(number)) return stored;
  if (/[dy]/i.test(format)) {
    const date = fromSerial(number + epoch);
    if (!date || !/h/i.test(format)) return date ?? stored;
    const seconds = Math.min(Math.round((number % 1) * 86_400), 86_399);
    return `${date} ${new Date(seconds * 1_000).toISOString().slice(11, 19)}`;
  }
  // Excel keeps 15 digits, so a longer number has lost its end.
  if (Math.abs(number) >= 1e15) return number.toExponential(5).toUpperCase();
  const shown = String(Number(number.toPrecision(15)));
  return /^0+$/.test(format) && /^\d+$/.test(shown) ? shown.padStart(format.length, "0") : shown;
}

async function* readRows({ zip, budget, strings, formats, epoch }: Workbook, path: string): AsyncGenerator<Row> {
  const ready: Row[] = [];
  let cells: string[] = [];
  let cell: Record<string, string> = {};
  let [line, column, value, phonetic, length] = [0, -1, "", false, 0];
  const place = (): string => `Row ${line}, column ${columnLetter(Math.max(column, 0))}`;

  const shown = (): string => {
    if (cell.t === "s") return strings[Number(value)] ?? "";
    if (cell.t === "b") return value === "1" ? "TRUE" : "FALSE";
    return cell.t && cell.t !== "n" ? unescape(value) : showNumber(value, formats[Number(cell.s ?? 0)] ?? "", epoch);
  };
  const walk = walkXml(zip.text(path, MAX_SHEET_BYTES), budget, {
    place,
    open(name, attributes) {
      if (name === "row") [line, column, cells, length] = [Number(attributes.r) || line + 1, -1, [], 0];
      if (name === "rPh") phonetic = true;
      if (name !== "c") return;
      const letters = /^[A-Z]{1,3}/i.exec(attributes.r ?? "")?.[0];
      [cell, value, column] = [attributes, "", letters ? columnIndex(letters) : column + 1];
    },
    close(name, text) {
      if (name === "v" || (name === "t" && !phonetic)) value += text;
      else if (name === "rPh") phonetic = false;
      else if (name === "c" && value !== "") {
        if (column >= MAX_COLUMNS) throw new Problem(tooWide(line));
        const whole = shown();
        budget.cell(whole);
        if ((length += whole.length) > MAX_ROW_LENGTH) {
          throw new Problem(tooLong(whole.length > MAX_ROW_LENGTH ? place() : `Row ${line}`));
        }
        budget.value((cells[column] = cleanCell(whole)));
      } else if (name === "row" && cells.some(Boolean)) {
        budget.row();
        ready.push({ line, cells: Array.from(cells, (c) => c ?? "") });
      }
      if (value.length > MAX_ROW_LENGTH) throw new Problem(tooLong(place()));
    },
  });
  try {
    while (!(await walk.next()).done) yield* ready.splice(0);
  } finally {
    await walk.return(undefined);
  }
}

async function countRows(zip: Zip, path: string): Promise<number> {
  let [rows, tail] = [0, ""];
  for await (const part of zip.text(path, MAX_SHEET_BYTES)) {
    const pieces = (tail + part).split("</c></row>");
    rows += pieces.length - 1;
    tail = pieces.at(-1)?.slice(-9) ?? "";
  }
  return rows;
}

function notAWorkbook(zip: Zip): Problem {
  if (zip.has("content.xml"))
    return new Problem('This is an OpenDocument file (.ods). Save it as .xlsx or "CSV UTF-8".');
  if (zip.has("xl/workbook.bin")) return new Problem("This is a binary workbook (.xlsb). Save it as .xlsx.");
  if (zip.has("Index/Document.iwa")) return new Problem("This is a Numbers file. Export it to Excel or CSV.");
  if (zip.has("word/document.xml")) return new Problem("This is a Word document. Copy its table into a spreadsheet.");
  return new Problem("This is a zip archive, not a workbook. Unpack it, and choose the CSV or .xlsx file inside.");
}

/** The sheets that are not hidden, in the order of their tabs. */
export async function openXlsx(source: FileSource): Promise<Sheet[]> {
  const zip = await openZip(source);
  if (!zip.has("xl/workbook.xml")) throw notAWorkbook(zip);
  if (/\.(csv|tsv|txt)$/i.test(source.name)) {
    throw new Problem(
      `${source.name} is really an Excel workbook. Change its name to end in .xlsx, or save it as "CSV UTF-8".`,
    );
  }

  const budget = new Budget();
  const parts = new Map<string, string>();
  await readXml(zip.text("xl/_rels/workbook.xml.rels", MAX_PART_BYTES), budget, {
    open(_name, { Id, Type = "", Target = "" }) {
      const path = posix.resolve("/xl", Target).slice(1);
      if (Id) parts.set(Type.endsWith("/worksheet") ? Id : posix.basename(Type), path);
    },
  });
  const tabs: { name: string; path: string }[] = [];
  let epoch = 0;
  await readXml(zip.text("xl/workbook.xml", MAX_PART_BYTES), budget, {
    open(name, attributes) {
      if (name === "workbookPr" && /^(1|true)$/.test(attributes.date1904 ?? "")) epoch = DAYS_FROM_1900_TO_1904;
      if (name !== "sheet" || /hidden/i.test(attributes.state ?? "")) return;
      const path = parts.get(Object.entries(attributes).find(([key]) => key.endsWith(":id"))?.[1] ?? "");
      if (path) tabs.push({ name: attributes.name ?? "", path });
    },
  });
  const strings = await readStrings(zip, budget, parts.get("sharedStrings"));
  const workbook = { zip, budget, strings, formats: await readFormats(zip, budget, parts.get("styles")), epoch };
  return tabs.map(({ name, path }) => ({
    name,
    notes: [],
    unicode: true,
    leastRows: () => countRows(zip, path),
    rows: () => readRows(workbook, path),
  }));
}
