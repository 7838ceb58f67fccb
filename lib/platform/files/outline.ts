import { z } from "zod";
import { Problem } from "@/lib/platform/problem";
import type { FileSource, Row } from "./file-source";
import { MAX_COLUMNS, tooWide } from "./limits";
import { openSheets } from "./read-table";

const ROWS_KEPT = 50;
const SHEETS_KEPT = 50;
/** Longer than any heading or address. */
const CELL_KEPT = 300;
const MAX_CHARACTERS = 5_000_000;
/** What a cell counts for besides its text. */
const CHARACTERS_PER_CELL = 20;

/** The top of each sheet that holds something. It is all that the web server reads of an upload. */
export const outline = z.array(
  z.object({
    name: z.string(),
    notes: z.array(z.string()),
    unicode: z.boolean(),
    rows: z.array(z.object({ line: z.number(), cells: z.array(z.string()) })),
    /** How many it has in all, erring low. */
    leastRows: z.int(),
  }),
);
export type Outline = z.output<typeof outline>;

export async function readOutline(source: FileSource): Promise<Outline> {
  const found = [];
  let size = 0;
  for (const sheet of (await openSheets(source)).slice(0, SHEETS_KEPT)) {
    const rows: Row[] = [];
    for await (const { line, cells } of sheet.rows()) {
      if (cells.slice(MAX_COLUMNS).some(Boolean)) throw new Problem(tooWide(line));
      const kept = cells.slice(0, MAX_COLUMNS).map((cell) => cell.slice(0, CELL_KEPT));
      if ((size += kept.join("").length + kept.length * CHARACTERS_PER_CELL) > MAX_CHARACTERS) {
        throw new Problem(
          "The first rows of this file hold more than Rehita will read. Copy just the table into a new file.",
        );
      }
      if (rows.push({ line, cells: kept }) === ROWS_KEPT) break;
    }
    if (rows.length > 0) found.push({ ...sheet, rows, leastRows: 0, sheet });
  }
  if (found.length === 0) throw new Problem(`${source.name} is empty.`);
  // Of several sheets, only the chosen one is counted, as it is read.
  if (found.length === 1 && found[0]) found[0].leastRows = await found[0].sheet.leastRows();
  return outline.parse(found);
}
