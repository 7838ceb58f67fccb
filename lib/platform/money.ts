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
