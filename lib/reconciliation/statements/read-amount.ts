export type DecimalMark = "." | ",";

export interface Amount {
  cents: number;
  /** It was marked CR or DR, so its sign does not hang on how the file writes charges. */
  marked: boolean;
}

/** Why a value cannot be read, in words that follow it. */
export interface Fault {
  fault: string;
}

const SHAPE =
  /^(?:(cr|dr)(?:\. )?)? ?([-+(]?) ?(?:nzd|nz)? ?\$? ?([-+(]?) ?(\d[\d.,' ]*|[.,]\d+) ?(?:nz)?\$?(?:nzd)? ?([-)]?) ?(?:nzd)? ?(cr|dr)?\.?$/;
const FOREIGN = /[€£¥]|\b(us|au|a|ca)\$|\b(usd|aud|eur|gbp|cad)\b/;

function tidy(typed: string): string {
  return typed
    .slice(0, 60)
    .normalize("NFKC")
    .toLowerCase()
    .replace(/[\u2010-\u2015\u2212]/g, "-")
    .replaceAll("’", "'")
    .replace(/\s+/g, " ")
    .trim();
}

/** Whole dollars and the fraction, if the figures make sense with this decimal mark. */
function split(figures: string, mark: DecimalMark): { whole: string; fraction: string } | undefined {
  const [whole = "", fraction = "", ...more] = figures.split(mark);
  const grouped = /^[1-9]\d{0,2}([.,' ])\d{3}(\1\d{3})*$/.test(whole);
  if (more.length > 0 || !/^\d*$/.test(fraction) || !(grouped || /^\d*$/.test(whole))) return undefined;
  return { whole: whole.replace(/\D/g, ""), fraction };
}

/** The decimal mark that an amount shows beyond doubt, as 22.00 and 1.234,5 do. */
export function markShownBy(typed: string): DecimalMark | undefined {
  const figures = SHAPE.exec(tidy(typed))?.[4]?.trim() ?? "";
  const [point, comma] = [split(figures, "."), split(figures, ",")];
  if (Boolean(point) === Boolean(comma)) return undefined;
  return point ? "." : ",";
}

/** An amount as people and spreadsheets write it. `mark` settles one such as 1,234, which could be read two ways. */
export function readAmount(typed: string, mark?: DecimalMark): Amount | Fault {
  const text = tidy(typed);
  // An accounting format shows nothing as a dash.
  if (/^(nz)?\$? ?-$/.test(text)) return { cents: 0, marked: false };
  if (FOREIGN.test(text)) return { fault: "is not in New Zealand dollars." };
  const notAmount = { fault: "is not an amount. Write it as 22.00, $1,234.50, or for a credit -22.00 or (22.00)." };
  const parts = typed.length > 60 ? null : SHAPE.exec(text);
  if (!parts) return notAmount;
  const [, before, outer = "", inner = "", spaced = "", last = "", after] = parts;
  const [figures, signs, side] = [spaced.trim(), outer + inner + last, before ?? after];
  if (!["", "+", "-", "()"].includes(signs) || (before && after)) return notAmount;
  const negative = signs === "-" || signs === "()";
  if (side && negative)
    return { fault: `has both a sign and ${side.toUpperCase()}, so it could be a charge or a credit.` };

  const [point, comma] = [split(figures, "."), split(figures, ",")];
  const twoWays = point && comma && /[.,]/.test(figures);
  if (twoWays && !mark) {
    return {
      fault: "could have a decimal mark or a thousands separator. Choose the decimal mark under “How it is written”.",
    };
  }
  const read = twoWays && mark === "," ? comma : (point ?? comma);
  if (!read) return notAmount;
  if (/[1-9]/.test(read.fraction.slice(2))) return { fault: "holds a fraction of a cent." };
  if (read.whole.length > 12) return { fault: "is too large to be an amount." };
  const cents = Number(read.whole) * 100 + Number(read.fraction.slice(0, 2).padEnd(2, "0"));
  return { cents: cents > 0 && (negative || side === "cr") ? -cents : cents, marked: Boolean(side) };
}
