import { strToU8, zipSync } from "fflate";
import { columnLetter } from "@/lib/platform/files/cells";

/** A number may have Excel's format for a date, or for four figures with leading zeros. */
export type TestCell = string | number | null | { number: number; format: "date" | "0000" | "time" };

const MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
const RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

export function zipOf(parts: Record<string, string>): Buffer {
  return Buffer.from(zipSync(Object.fromEntries(Object.entries(parts).map(([path, text]) => [path, strToU8(text)]))));
}

/** An .xlsx file with the parts that hold data. A sheet whose name begins with a dot is hidden. */
export function workbook(sheets: Record<string, TestCell[][]>, { inline = false, date1904 = false } = {}): Buffer {
  const strings: string[] = [];
  const runs = (text: string) =>
    [text.slice(0, 1), text.slice(1)]
      .map((run) => `<r><t xml:space="preserve">${run.replaceAll("&", "&amp;").replaceAll("<", "&lt;")}</t></r>`)
      .join("");
  const cell = (value: TestCell, at: string) => {
    if (value === null) return "";
    if (typeof value === "number") return `<c r="${at}"><v>${value}</v></c>`;
    if (typeof value === "object")
      return `<c r="${at}" s="${{ date: 1, "0000": 2, time: 3 }[value.format]}"><v>${value.number}</v></c>`;
    if (inline) return `<c r="${at}" t="inlineStr"><is>${runs(value)}</is></c>`;
    return `<c r="${at}" t="s"><v>${strings.push(`<si>${runs(value)}</si>`) - 1}</v></c>`;
  };
  const names = Object.keys(sheets);
  const parts = Object.values(sheets).map((rows, index) => {
    const data = rows.map((cells, row) =>
      cells.length
        ? `<row r="${row + 1}">${cells.map((c, at) => cell(c, columnLetter(at) + (row + 1))).join("")}</row>`
        : "",
    );
    return [
      `xl/worksheets/sheet${index}.xml`,
      `<worksheet xmlns="${MAIN}"><sheetData>${data.join("")}</sheetData></worksheet>`,
    ];
  });
  const relation = (id: string, type: string, target: string) =>
    `<Relationship Id="${id}" Type="${RELATIONS}/${type}" Target="${target}"/>`;
  const tabs = names.map(
    (name, at) =>
      `<sheet name="${name}" sheetId="${at + 1}" r:id="s${at}"${name.startsWith(".") ? ' state="hidden"' : ""}/>`,
  );
  return zipOf({
    "xl/workbook.xml": `<workbook xmlns="${MAIN}" xmlns:r="${RELATIONS}"><workbookPr date1904="${Number(date1904)}"/><sheets>${tabs.join("")}</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships>${[
      ...names.map((_, at) => relation(`s${at}`, "worksheet", `worksheets/sheet${at}.xml`)),
      relation("strings", "sharedStrings", "/xl/sharedStrings.xml"),
      relation("styles", "styles", "styles.xml"),
    ].join("")}</Relationships>`,
    "xl/sharedStrings.xml": `<sst xmlns="${MAIN}">${strings.join("")}</sst>`,
    "xl/styles.xml": `<styleSheet xmlns="${MAIN}"><numFmts><numFmt numFmtId="164" formatCode="0000"/></numFmts><cellStyleXfs><xf numFmtId="0"/></cellStyleXfs><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/><xf numFmtId="164"/><xf numFmtId="22"/></cellXfs></styleSheet>`,
    ...Object.fromEntries(parts),
  });
}
