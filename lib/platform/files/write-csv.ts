import { stringify } from "csv-stringify/sync";
import { inNewZealand } from "@/lib/platform/calendar";

type CsvValue = string | number | boolean | Date | null | undefined;

/** Each column's heading, and how to get its value from a row. */
export type CsvColumns<Row> = Record<string, (row: Row) => CsvValue>;

/** Text that Excel would turn into a number or a date: 0110, 16 digits, 12E3, 3-4. */
const MISREAD = /^(0[\d ]+|\d{12,}|\d+e\d+|\d{1,4}[-/]\d{1,4})$/i;

function csvCell(value: CsvValue): string {
  if (value === null || value === undefined) return "";
  if (typeof value === "number") return String(value);
  if (typeof value === "boolean") return value ? "Yes" : "No";
  if (value instanceof Date) {
    return inNewZealand(value).toPlainDateTime().toString({ smallestUnit: "second" }).replace("T", " ");
  }
  // The one formula that we write is a constant made of figures, which is Excel's way to keep them as text.
  if (MISREAD.test(value)) return `="${value}"`;
  return /^\s*[=+\-@＝＋－＠]|^[\t\r]|^'['\d=+\-@＝＋－＠]/.test(value) ? `'${value}` : value;
}

export function csvLines(rows: string[][]): string {
  // Where Excel splits on semicolons or tabs, a bare one could start a cell with a formula.
  return stringify(rows, { record_delimiter: "windows", quoted_match: /[;\t|\r\n]/ });
}

/** CSV for Excel, a batch at a time. The byte-order mark keeps macrons, and times are New Zealand's. */
export async function* writeCsv<Row>(
  columns: CsvColumns<Row>,
  batches: AsyncIterable<Row[]> | Iterable<Row[]>,
): AsyncGenerator<string> {
  const lines = (rows: CsvValue[][]): string => csvLines(rows.map((row) => row.map(csvCell)));
  const getters = Object.values(columns);
  yield `\ufeff${lines([Object.keys(columns)])}`;
  for await (const batch of batches) yield lines(batch.map((row) => getters.map((get) => get(row))));
}

/** A download that is made as fast as the browser takes it. If the source fails, so does the download. */
export function csvResponse(fileName: string, csv: AsyncGenerator<string>): Response {
  const body = new ReadableStream<Uint8Array>({
    async pull(controller) {
      let next = await csv.next();
      while (!next.done && next.value === "") next = await csv.next();
      if (next.done) controller.close();
      else controller.enqueue(Buffer.from(next.value));
    },
    async cancel() {
      await csv.return(undefined);
    },
  });
  return asDownload(fileName.replace(/[^\w.-]+/g, "-"), body);
}

/** The name goes into a header as it stands. */
export function asDownload(fileName: string, body: BodyInit, type = "text/csv"): Response {
  return new Response(body, {
    headers: {
      "Content-Type": `${type}; charset=utf-8`,
      "Content-Disposition": `attachment; filename="${fileName}"`,
      "Cache-Control": "no-store",
    },
  });
}
