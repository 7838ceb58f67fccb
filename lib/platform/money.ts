const dollars = new Intl.NumberFormat("en-NZ", { style: "currency", currency: "NZD" });

export function formatCents(cents: number): string {
  return dollars.format(cents / 100 || 0);
}

/**
 * A share of an amount, given in hundredths of a percent. Half a cent or less is dropped, as the GST Act allows.
 * A credit rounds as its charge did, so the two cancel exactly.
 */
export function shareOf(cents: number, basisPoints: number): number {
  const share = Math.floor((Math.abs(cents) * basisPoints + 4_999) / 10_000);
  return cents < 0 && share > 0 ? -share : share;
}

/** Dollars as people type them, such as "$1,234.5", in cents. A fraction of a cent reads as undefined. */
export function readDollars(typed: string): number | undefined {
  const amount = /^(-?)\$?(?=\.?\d)(\d{1,3}(?:,\d{3}){1,3}|\d{0,12})(?:\.(\d{0,2})0*)?$/.exec(typed.trim());
  if (!amount) return undefined;
  const [, sign, whole = "", fraction = ""] = amount;
  const cents = Number(whole.replaceAll(",", "")) * 100 + Number(fraction.padEnd(2, "0"));
  return sign && cents > 0 ? -cents : cents;
}
