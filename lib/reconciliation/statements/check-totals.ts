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
  if (has(/^(?!(sub[- ]?)?totals?\b).*\b(fees?|surcharges?|penalty|interest)\b/i)) return undefined;
  if (has(PAYMENT)) return "payment";
  return has(
    /^((opening|closing|previous) )?balance\b|\b(brought|carried) forward|^amount (due|payable)|^(sub[- ]?)?totals?\b/i,
  )
    ? "other"
    : undefined;
}

/** A row's part in the file's own sums. */
export type Tallied =
  | { role: "line"; written: number; signed: number; gstCents: number }
  | { role: "payment" | "gst" | "other"; written: number }
  | { role: "total"; written: number; line: number };

const zero = { written: 0, signed: 0, gstCents: 0, payments: 0, others: 0 };
/** Only a few different totals can be of the whole file, so to keep more in doubt would show nothing. */
const MAX_DOUBTED = 1_000;

function fits({ written, signed, gstCents, payments, others }: typeof zero, total: number, gstRow: number): boolean {
  const extras = [0, gstCents, gstRow, -gstRow, payments, others];
  return [written, signed].some((sum) => extras.some((more) => sum + more === total));
}

/** A total may be of the whole file, of all above it, or of the rows since the last total, and may add the GST. */
export class Totals {
  /** Whether the file has any. */
  found = false;
  #above = { ...zero };
  #section = { ...zero };
  #gstRow = 0;
  #doubted = new Map<string, { line: number; total: number; gstRow: number; above: number; kept: boolean }>();

  add(row: Tallied): void {
    for (const sums of [this.#above, this.#section]) {
      if (row.role === "payment") sums.payments += row.written;
      if (row.role === "other") sums.others += row.written;
      if (row.role === "line") for (const key of ["written", "signed", "gstCents"] as const) sums[key] += row[key];
    }
    if (row.role === "gst") this.#gstRow = row.written;
    if (row.role !== "total") return;
    const [total, gstRow, kept] = [row.written, this.#gstRow, this.#doubted.size < MAX_DOUBTED];
    const key = kept ? `${total} ${gstRow}` : "too many";
    if (![this.#above, this.#section].some((sums) => fits(sums, total, gstRow)) && !this.#doubted.has(key)) {
      this.#doubted.set(key, { line: row.line, total, gstRow, above: this.#above.written, kept });
    }
    [this.found, this.#section] = [true, { ...zero }];
  }

  /** After the last row: a sentence for each total that does not agree. */
  problems(): string[] {
    return [...this.#doubted.values()]
      .filter(({ total, gstRow, kept }) => !kept || !fits(this.#above, total, gstRow))
      .map(
        ({ line, total, above }) =>
          `Row ${line} gives a total of ${formatCents(total)}, but the lines add up to ${formatCents(above || this.#above.written)}. A line may be missing or altered.`,
      );
  }
}
