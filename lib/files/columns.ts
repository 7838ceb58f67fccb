import { columnLetter } from "./cells";

interface Field {
  label: string;
  /** What files call it, the surest first. Case, spaces and punctuation do not matter. */
  headings: string[];
  required?: boolean;
}

export type Fields<Key extends string> = Record<Key, Field>;

/** The column that each field is read from, counting from 0. */
export type Mapping<Key extends string> = Partial<Record<Key, number>>;

export function foldHeading(heading: string): string {
  return heading
    .normalize("NFKD")
    .toLowerCase()
    .replace(/[^a-z0-9]/g, "");
}

/** For each field, the columns that fit it best. More than one means that a heading is repeated. */
export function matchColumns<Key extends string>(headers: string[], fields: Fields<Key>): [Key, number[]][] {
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
  return matches;
}

/** Such as "column B (Auth Code)". */
export function nameColumn(headers: string[], column: number): string {
  return `column ${columnLetter(column)}${headers[column] ? ` (${headers[column]})` : ""}`;
}
