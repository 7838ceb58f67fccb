import { Problem } from "@/lib/platform/problem";
import { columnLetter } from "./cells";
import { type Fields, type Mapping, matchColumns } from "./columns";
import type { FileSource, Row } from "./file-source";
import { MAX_ROWS, TOO_MANY_ROWS } from "./limits";
import { type Outline, readOutline } from "./outline";

/** Where a file's table lies, and which column holds what. It is plain JSON. */
export interface Layout<Key extends string> {
  sheet: string;
  /** The other sheets that hold something. */
  otherSheets: { name: string; fits: boolean }[];
  headerLine: number;
  headers: string[];
  mapping: Mapping<Key>;
  /** Fields that more than one column claims, which are left out of the mapping. */
  repeated: Partial<Record<Key, number[]>>;
  /** The first rows under the header. They may hold UDAIs. */
  sample: string[][];
  notes: string[];
  unicode?: boolean;
}

function holdsData({ cells }: Row): boolean {
  return cells.some(
    (cell) => cell.length < 300 && /^\S+\.(nz|com|net|org|kiwi|au|uk|io)\.?\/?$|^[^\s@]+@\S+$/i.test(cell),
  );
}

/** The row with the most headings that we know. Failing that, the widest row above the data, for mapping by hand. */
function findHeader<Key extends string>(rows: Row[], fields: Fields<Key>): { at: number; score: number } | undefined {
  const filled = (row: Row): number => row.cells.filter(Boolean).length;
  let best: { at: number; score: number } | undefined;
  let dataBetween = false;
  for (const [at, row] of rows.entries()) {
    if (holdsData(row)) {
      dataBetween = true;
      continue;
    }
    const score = matchColumns(row.cells, fields).length;
    // On a tie the lower row wins, since a title may say "Domains" too.
    if (score > (best?.score ?? 0) || (score === best?.score && !dataBetween))
      [best, dataBetween] = [{ at, score }, false];
  }
  const firstData = rows.findIndex(holdsData);
  // One known word below the first of the data is a value, not a heading.
  const strayWord = best?.score === 1 && firstData >= 0 && firstData < best.at && !rows.slice(best.at).some(holdsData);
  if (best && !strayWord) return best;
  const above = (firstData < 0 ? rows : rows.slice(0, firstData)).map(filled);
  return above.length > 0 ? { at: above.indexOf(Math.max(...above)), score: 0 } : undefined;
}

function wanted(fields: Fields<string>): string {
  const field = Object.values(fields).find(({ required }) => required) ?? Object.values(fields)[0];
  return `"${field?.headings[0] ?? ""}"`;
}

/** Finds the sheet and the header, and maps the columns that it knows. It refuses an empty, headerless or long file. */
export async function findLayout<Key extends string>(
  source: FileSource & { outline?: Outline },
  fields: Fields<Key>,
  sheetName?: string,
): Promise<Layout<Key>> {
  const found = [];
  for (const sheet of source.outline ?? (await readOutline(source))) {
    const { rows } = sheet;
    const header = findHeader(rows, fields);
    const matches = matchColumns(rows[header?.at ?? -1]?.cells ?? [], fields);
    const fits =
      matches.length > 0 &&
      (Object.keys(fields) as Key[]).every((key) => !fields[key].required || matches.some(([match]) => match === key));
    found.push({ sheet, rows, header, matches, fits });
  }
  const chosen =
    sheetName === undefined
      ? (found.find(({ fits }) => fits) ?? found.toSorted((a, b) => b.matches.length - a.matches.length)[0])
      : found.find(({ sheet }) => sheet.name === sheetName);
  if (!chosen) throw new Problem(`${source.name} has no sheet named "${sheetName}" with anything in it.`);

  const { sheet, rows, header, matches } = chosen;
  const headerRow = header && rows[header.at];
  if (!headerRow) {
    throw new Problem(
      `${source.name} has no header row. Add a first row that names the columns, such as ${wanted(fields)}.`,
    );
  }
  if (rows.length === header.at + 1) {
    throw new Problem(`${source.name} has no rows under its header, which is taken to be row ${headerRow.line}.`);
  }
  if (sheet.leastRows - header.at - 1 > MAX_ROWS) throw new Problem(TOO_MANY_ROWS);

  const layout: Layout<Key> = {
    sheet: sheet.name,
    otherSheets: found.filter((other) => other !== chosen).map(({ sheet, fits }) => ({ name: sheet.name, fits })),
    headerLine: headerRow.line,
    headers: headerRow.cells.map((cell) => cell.replace(/[\s\p{Cc}]+/gu, " ").slice(0, 100)),
    mapping: {},
    repeated: {},
    sample: rows.slice(header.at + 1, header.at + 4).map(({ cells }) => cells.map((cell) => cell.slice(0, 100))),
    notes: [...sheet.notes],
    unicode: sheet.unicode,
  };
  for (const [key, columns] of matches) {
    if (columns.length === 1) layout.mapping[key] = columns[0];
    else layout.repeated[key] = columns;
  }
  if (rows.slice(0, header.at).some(holdsData)) {
    layout.notes.push(`Row ${headerRow.line} is the header, so the rows above it were not read.`);
  }
  if (found.length > 1) layout.notes.push(`Only the sheet "${sheet.name}" is read.`);
  return layout;
}

/** Refuses a layout in which a required field has no column, or a repeated heading leaves a choice to be made. */
export function requireColumns<Key extends string>(layout: Layout<Key>, fields: Fields<Key>): void {
  for (const key of Object.keys(fields) as Key[]) {
    if (layout.mapping[key] !== undefined) continue;
    const { label, headings, required } = fields[key];
    const field = `mapping.${key}`;
    const letters = layout.repeated[key]?.map(columnLetter).join(" and ");
    if (letters) {
      throw new Problem(
        `Row ${layout.headerLine}, columns ${letters}: each is headed as the ${label}. Keep or choose one.`,
        {
          field,
        },
      );
    }
    if (required) {
      const seen = layout.headers.filter(Boolean).slice(0, 12).join('", "');
      throw new Problem(`No column is headed "${headings[0]}". Row ${layout.headerLine} has "${seen}".`, { field });
    }
  }
}
