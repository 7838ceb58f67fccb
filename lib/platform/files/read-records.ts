import { Problem } from "@/lib/platform/problem";
import { columnLetter } from "./cells";
import { foldHeading, nameColumn } from "./columns";
import type { FileSource, Row } from "./file-source";
import type { Layout } from "./find-layout";
import { MAX_ROWS, TOO_MANY_ROWS } from "./limits";
import { readTable } from "./read-table";

export type Placement<Key extends string> = Pick<Layout<Key>, "sheet" | "headerLine" | "headers" | "mapping">;

export interface FileRecord<Key extends string> {
  line: number;
  /** A blank cell is left out. */
  values: Partial<Record<Key, string>>;
  /** Why the row's cells cannot be trusted to lie under their headings. Do not act on such a row. */
  problem?: string;
}

const footers = [
  /^((grand |sub-?)?totals?|count|sum)( (of )?(rows|records|domains|customers|names))?\s*([:=]?\s*[\d$][\d,. ]*\w*|:)?$/i,
  /^\(?[\d,]+ (rows?|records?|domains?|customers?|names?|results?)\b/i,
  /^((report |file )?(generated|exported|printed)( on| at| by|:| \d)|page \d+|end of (report|file|list))/i,
  /^(#\s|```|[-=_*+ ]{3,}$)/,
];

/** A total, a rule or a comment. A row that holds an address or a domain name is never one. */
function isFurniture({ cells }: Row): boolean {
  const first = cells.find(Boolean) ?? "";
  if (first.length > 200 || !footers.some((footer) => footer.test(first))) return false;
  return !cells.some((cell) => !cell.includes(" ") && /@|\w\.(nz|[a-z]{5,})$/i.test(cell));
}

/** Such as "Row 4, column B (Auth Code)", to begin an error with. */
export function nameCell<Key extends string>({ headers, mapping }: Placement<Key>, line: number, key: Key): string {
  const column = mapping[key];
  return column === undefined ? `Row ${line}` : `Row ${line}, ${nameColumn(headers, column)}`;
}

/** The rows under the header, by field. Totals, comments and repeats of the header are passed over. */
export async function* readRecords<Key extends string>(
  source: FileSource,
  { sheet, headerLine, headers, mapping }: Placement<Key>,
): AsyncGenerator<FileRecord<Key>> {
  const columns = (Object.entries(mapping) as [Key, number | undefined][]).filter(
    (entry): entry is [Key, number] => entry[1] !== undefined,
  );
  const folded = headers.map(foldHeading);
  const width = headers.findLastIndex(Boolean) + 1;
  const isHeader = ({ cells }: Row): boolean =>
    columns.every(([, at]) => cells[at]?.length === headers[at]?.length && foldHeading(cells[at] ?? "") === folded[at]);
  let [count, allFull] = [0, true];

  for await (const row of readTable(source, sheet)) {
    const { line, cells } = row;
    if (line <= headerLine || isFurniture(row) || isHeader(row)) continue;
    if ((count += 1) > MAX_ROWS) throw new Problem(TOO_MANY_ROWS);
    const record: FileRecord<Key> = { line, values: {} };
    for (const [key, at] of columns) if (cells[at]) record.values[key] = cells[at];

    // In a workbook a cell cannot slip into the next column, so a note beside the table does no harm.
    const beyond = sheet ? -1 : cells.findIndex((cell, at) => at >= headers.length && cell);
    if (beyond >= 0) {
      record.problem = `Row ${line}, column ${columnLetter(beyond)}: this is beyond the last heading, so the row's cells may have shifted. Put quotation marks around a value that holds a comma.`;
    } else if (row.unended && allFull && cells.length < width) {
      record.problem = `Row ${line} stops at ${nameColumn(headers, cells.length - 1)}, so the file seems to have been cut short.`;
    }
    allFull &&= cells.length >= width;
    yield record;
  }
  if (count === 0) throw new Problem(`${source.name} has no rows under its header.`);
}
