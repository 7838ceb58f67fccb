import { formatCents } from "@/lib/platform/money";

/** What a row that is not a charge may be. */
type Aside = "total" | "gst" | "payment" | "other";

const TOTAL =
  /^(grand |sub[- ]?|invoice |statement |net )?(totals?|sum)( (amount|charges|due|payable|nzd|for .*))?( ?\(?(nzd|(in|ex)c?l?(uding)?\.? gst|with(out)? gst)\)?)? ?:?$/i;

/** Money that we paid in, which is neither a cost nor a refund of one. */
const PAYMENT =
  /\b((pre[- ]?)?payments?|deposits?|top(ped)?[- ]?ups?|remittance|receipt|funds|direct (credit|debit)|(bank|wire) transfer)\b/i;

/** Tells a row that names no domain by its words. Undefined if they say nothing of the sort. */
export function asideOf(cells: string[]): Aside | undefined {
  const has = (pattern: RegExp): boolean => cells.some((cell) => cell.length < 100 && pattern.test(cell));
  if (has(TOTAL)) return "total";
  if (has(/^(total |plus |includes )?(gst|tax)( total| amount)?( ?(at |@ ?|\()?[\d.]+ ?%\)?)? ?:?$/i)) return "gst";
  if (has(PAYMENT) && !has(/\b(fees?|surcharges?|penalty|interest)\b/i)) return "payment";
  return has(
    /^((opening|closing|previous) )?balance\b|\b(brought|carried) forward|^amount (due|payable)|^(sub[- ]?)?totals?\b/i,
  )
    ? "other"
    : undefined;
}

/** A row's part in the file's own sums. */
export type Tallied =
  | { role: "line"; written: number; signed: number; gstCents: number }
  | { role: "payment" | "gst"; written: number }
  | { role: "total"; written: number; line: number };

/**
 * A total may be of the whole file, of all above it, or of the rows since the last total, and may add the GST.
 * Gives how many agreed, and a sentence for each that did not.
 */
export function checkTotals(rows: Tallied[]): { agreed: number; problems: string[] } {
  const zero = { written: 0, signed: 0, gstCents: 0, payments: 0 };
  type Sums = typeof zero;
  const add = (sums: Sums, row: Tallied): void => {
    if (row.role === "payment") sums.payments += row.written;
    if (row.role === "line") for (const key of ["written", "signed", "gstCents"] as const) sums[key] += row[key];
  };
  const [whole, above] = [{ ...zero }, { ...zero }];
  for (const row of rows) add(whole, row);

  let [section, gstRow] = [{ ...zero }, 0];
  const checked = { agreed: 0, problems: [] as string[] };
  for (const row of rows) {
    add(above, row);
    add(section, row);
    if (row.role === "gst") gstRow = row.written;
    if (row.role !== "total") continue;
    const fits = ({ written, signed, gstCents, payments }: Sums): boolean =>
      [written, signed].some((sum) =>
        [0, gstCents, gstRow, -gstRow, payments].some((extra) => sum + extra === row.written),
      );
    if ([whole, above, section].some(fits)) checked.agreed += 1;
    else {
      const sum = formatCents(above.written || whole.written);
      checked.problems.push(
        `Row ${row.line} gives a total of ${formatCents(row.written)}, but the lines add up to ${sum}. A line may be missing or altered.`,
      );
    }
    section = { ...zero };
  }
  return checked;
}
