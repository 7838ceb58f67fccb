import { pipeline, Readable } from "node:stream";
import { CsvError, parse } from "csv-parse";
import { Problem } from "@/lib/platform/problem";
import { cleanCell } from "./cells";
import { type FileSource, readStart, type Row, type Sheet } from "./file-source";
import { MAX_CELLS, MAX_ROW_LENGTH, MAX_ROWS, TOO_MANY_EMPTY, TOO_MANY_ROWS, tooWide } from "./limits";
import { findEncoding, readText } from "./read-text";

const SAMPLE_LENGTH = 65_536;
/** These allow for Excel's widest sheet, and for wide spacing. */
const MAX_WIDTH = 16_384;
const MAX_LINES = 4 * MAX_ROWS;

/** The one that splits the most lines, and splits them most evenly. */
function findDelimiter(sample: string): string {
  const lines = sample.replace(/(?<=^|[,;\t|] ?)"[^"]*(?:""[^"]*)*"/gm, "").split("\n");
  const scored = [",", ";", "\t", "|"].map((delimiter) => {
    const widths = lines.map((line) => line.split(delimiter).length).filter((width) => width > 1);
    const tally = new Map<number, number>();
    for (const width of widths) tally.set(width, (tally.get(width) ?? 0) + 1);
    const [width, even] = [...tally].sort((a, b) => b[1] - a[1])[0] ?? [0, 0];
    return { delimiter, score: widths.length + even, width };
  });
  return scored.sort((a, b) => b.score - a.score || b.width - a.width)[0]?.delimiter ?? ",";
}

function openQuote(line: number, cause?: unknown): Problem {
  return new Problem(`Row ${line} opens a quotation mark (") that is never closed, or the file was cut short there.`, {
    cause,
  });
}

async function* parseRows(text: AsyncIterable<string>, delimiter: string, skip: number): AsyncGenerator<Row> {
  let last = "";
  async function* body(): AsyncGenerator<string> {
    for await (const part of text) {
      const kept = part.slice(skip);
      skip = Math.max(0, skip - part.length);
      last = kept.at(-1) ?? last;
      if (kept) yield kept;
    }
  }
  const parser = parse({
    delimiter,
    record_delimiter: "\n",
    relax_column_count: true,
    relax_quotes: true,
    ltrim: true,
    max_record_size: MAX_ROW_LENGTH,
  });
  // Errors reach the loop below, through the parser.
  pipeline(Readable.from(body()), parser, () => {});

  let line = 0;
  let held: Row | undefined;
  try {
    for await (const record of parser as AsyncIterable<string[]>) {
      line += 1;
      // The parser ends a stray quotation at the next mark, which would swallow the rows between.
      if (record.some((cell) => cell.startsWith('"') && cell.includes("\n") && cell.includes(delimiter))) {
        throw openQuote(line);
      }
      if (held) yield held;
      // A space after a closing mark leaves the marks in the cell.
      const cells = record.map((cell) => cleanCell(cell.replace(/^"([^"]*)"\s+$/, "$1")));
      held = cells.some(Boolean) ? { line, cells } : undefined;
    }
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const at = parser.info.records + 1;
    if (error.code !== "CSV_MAX_RECORD_SIZE") throw openQuote(at, error);
    throw new Problem(`Row ${at} is longer than the limit of 1,000,000 characters. Look for a stray quotation mark.`);
  }
  if (held) yield last === "\n" ? held : { ...held, unended: true };
}

/**
 * Counts the rows that hold something, erring low. It also refuses what the parser has no limit for: a flood of
 * delimiters, which would fill the memory, and one of blank lines, which would take minutes.
 */
async function screenRows(text: AsyncIterable<string>, delimiter: string, firstLine: number): Promise<number> {
  const between = delimiter.charCodeAt(0);
  let [rows, line, cells, empty] = [0, firstLine, 1, 0];
  // A mark opens a quotation only at the start of a cell, or doubled inside one.
  let [quoted, mayOpen, filled] = [false, true, false];
  for await (const part of text) {
    for (let at = 0; at < part.length; at += 1) {
      const code = part.charCodeAt(at);
      if (code === 0x22) {
        if (mayOpen) quoted = !quoted;
      } else if (quoted) filled ||= code > 0x2c;
      else if (code === 0x0a) {
        if (filled) rows += 1;
        else if ((empty += cells) > MAX_CELLS) throw new Problem(TOO_MANY_EMPTY);
        if ((line += 1) > MAX_LINES) throw new Problem(TOO_MANY_ROWS);
        cells = 1;
        filled = false;
        mayOpen = true;
      } else if (code === between) {
        if ((cells += 1) > MAX_WIDTH) throw new Problem(tooWide(line));
        mayOpen = true;
      } else if (code !== 0x20 && code !== 0x09) {
        filled ||= code > 0x2c;
        mayOpen = false;
      }
    }
  }
  return filled ? rows + 1 : rows;
}

export async function openCsv(source: FileSource): Promise<Sheet> {
  const encoding = await findEncoding(source);
  let sample = "";
  for await (const part of readText(source, encoding)) {
    sample += part;
    if (sample.length >= SAMPLE_LENGTH) break;
  }
  if (/^\s*<(\?xml|!doctype|html|table|meta)/i.test(sample)) {
    throw new Problem('This is a web page or XML, not a table. Open it in a spreadsheet, and save it as "CSV UTF-8".');
  }
  // Excel's own way to name the delimiter. It does not show that line as a row.
  const declared = /^"?sep=(.)"?[,;\t ]*\n/i.exec(sample);
  const delimiter = declared?.[1] ?? findDelimiter(sample.slice(0, SAMPLE_LENGTH));
  const rows = await screenRows(readText(source, encoding), delimiter, declared ? 0 : 1);
  const legacy = { "windows-1252": "Windows-1252", macintosh: "Mac Roman" }[encoding as string];
  return {
    name: "",
    notes: legacy ? [`The file is not Unicode, so it was read as ${legacy}, which has no macrons.`] : [],
    unicode: /^utf-(16|32)/.test(encoding) || (await readStart(source, 3)).toString("hex") === "efbbbf",
    leastRows: () => Promise.resolve(rows - (declared ? 1 : 0)),
    rows: () => parseRows(readText(source, encoding), delimiter, declared?.[0].length ?? 0),
  };
}
