import type { GivenRow } from "./create-bulk-job";

const separators = /[\t,;]/;

function namesIn(cell: string): string[] {
  const words = cell.trim().split(/\s+/);
  // "my shop.nz" must be reported as a slip, and never taken for shop.nz.
  return words.every((word) => /\S\.\S/.test(word)) ? words : [cell.trim()];
}

/** Names, one a line or with commas, semicolons, tabs or spaces between. With codes, each line is a name and its UDAI. */
export function readPastedList(text: string, { withCodes = false } = {}): GivenRow[] {
  return text.split(/\r\n|[\n\r\u2028\u2029]/).flatMap((content, index): GivenRow[] => {
    const line = index + 1;
    const cells = content.split(withCodes ? /[\s,;]+/ : separators).filter((cell) => /[^\s\p{Cf}]/u.test(cell));
    if (!withCodes) return cells.flatMap(namesIn).map((name) => ({ name, line }));
    if (cells.length === 0) return [];
    // Whichever way round they come, the code must not be stored as the name.
    const at = Math.max(
      0,
      cells.findIndex((cell) => cell.includes(".")),
    );
    const name = cells[at]?.includes(".") ? cells[at] : "";
    // A comma or a semicolon inside a code is a part of it.
    const udai = content.replace(cells[at] ?? "", " ").replace(/^[\s,;]+|\s|(?<![\s,;])[\s,;]+$/g, "");
    return [{ name, udai: cells.length > 1 ? udai : undefined, line }];
  });
}
