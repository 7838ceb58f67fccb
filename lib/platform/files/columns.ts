import { z } from "zod";
import { columnLetter } from "./cells";

interface Field {
  label: string;
  /** What files call it, the surest first. Case, spaces and punctuation do not matter. */
  headings: string[];
  /** Tried on the words of each heading that is left over, in lower case and with a space between them. */
  words?: RegExp;
  /** Its words mean something else unless the file has this field too. */
  beside?: string;
  required?: boolean;
}

export type Fields<Key extends string> = Record<Key, Field>;

/** The column that each field is read from, counting from 0. */
export type Mapping<Key extends string> = Partial<Record<Key, number>>;

export const storedColumns = z.record(z.string(), z.number());

export function foldHeading(heading: string): string {
  return heading
    .normalize("NFKD")
    .toLowerCase()
    .replace(/[^a-z0-9]/g, "");
}

const MAX_HEADING = 200;

/** "*POAddressLine1" is "po address line 1". */
function wordsOf(heading: string): string {
  const spaced = heading.replace(/(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})/g, " ").toLowerCase();
  return (
    spaced
      .replace(/['’]s\b/g, "")
      .match(/\p{L}+|\d+/gu)
      ?.join(" ") ?? ""
  );
}

/** For each field, the columns that fit it best. More than one means that a heading is repeated. */
export function matchColumns<Key extends string>(cells: string[], fields: Fields<Key>): [Key, number[]][] {
  const headers = cells.map((text) => (text.length > MAX_HEADING ? "" : text));
  // "Expiry (NZ time)" is an expiry, but gives way to a plain one.
  const spellings = [headers.map(foldHeading), headers.map((text) => foldHeading(text.replace(/\([^()]*\)$/, "")))];
  const taken = new Set<number>();
  const matches: [Key, number[]][] = [];
  for (const key of Object.keys(fields) as Key[]) {
    const columns = fields[key].headings
      .map(foldHeading)
      .flatMap((heading) =>
        spellings.map((folded) => folded.flatMap((text, at) => (text === heading && !taken.has(at) ? [at] : []))),
      )
      .find((found) => found.length > 0);
    if (!columns) continue;
    for (const column of columns) taken.add(column);
    matches.push([key, columns]);
  }
  const worded = headers.map(wordsOf);
  const has = (field: string): boolean => matches.some(([key]) => key === field);
  for (const key of Object.keys(fields) as Key[]) {
    const { words, beside } = fields[key];
    if (!words || has(key) || (beside && !has(beside))) continue;
    const columns = worded.flatMap((text, at) => (!taken.has(at) && words.test(text) ? [at] : []));
    for (const column of columns) taken.add(column);
    if (columns.length > 0) matches.push([key, columns]);
  }
  return matches;
}

/** Such as "column B (Auth Code)". */
export function nameColumn(headers: string[], column: number): string {
  return `column ${columnLetter(column)}${headers[column] ? ` (${headers[column]})` : ""}`;
}

/** Two sentences, so that no column is dropped without a word: those that are read, and those that are passed over. */
export function describeColumns<Key extends string>(
  { headers, mapping }: { headers: string[]; mapping: Mapping<Key> },
  fields: Fields<Key>,
): string[] {
  const keys = new Map((Object.keys(fields) as Key[]).map((key) => [mapping[key], key]));
  const [read, passed]: [string[], string[]] = [[], []];
  for (const [at, heading] of headers.entries()) {
    const key = keys.get(at);
    const column = nameColumn(headers, at).replace("column ", "");
    if (key) read.push(`${column} as the ${fields[key].label}`);
    else if (heading) passed.push(column);
  }
  return [`Columns read: ${read.join(", ")}.`, `Columns passed over: ${passed.join(", ") || "none"}.`];
}
