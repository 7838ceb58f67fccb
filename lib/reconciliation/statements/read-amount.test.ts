import fc from "fast-check";
import { expect, test } from "vitest";
import { readAmount } from "./read-amount";

test.each([
  ["$1,234.50", 123_450],
  ["NZ$ 22", 2_200],
  ["22.00 NZD", 2_200],
  ["(22.00)", -2_200],
  ["($22.00)", -2_200],
  ["$ (22.00)", -2_200],
  ["$-22.00", -2_200],
  ["−22,00", -2_200],
  ["22.00-", -2_200],
  ["22.00 CR", -2_200],
  ["22.00Dr", 2_200],
  ["1.234,5", 123_450],
  ["1\u202f234,50", 123_450],
  ["1,234,567", 123_456_700],
  [".5", 50],
  ["22.0000", 2_200],
  ["$ -", 0],
])("%s is read", (typed, cents) => {
  expect(readAmount(typed)).toMatchObject({ cents });
});

test.each([
  ["1,234", "decimal mark"],
  ["22.000", "decimal mark"],
  ["19.1304", "fraction of a cent"],
  ["-22.00 CR", "both a sign and CR"],
  ["US$22.00", "not in New Zealand dollars"],
  ["(22.00", "not an amount"],
  ["1,23,4.00", "not an amount"],
  ["2.2E+01", "not an amount"],
  ["", "not an amount"],
])("%s is refused with its cause", (typed, cause) => {
  expect(readAmount(typed)).toEqual({ fault: expect.stringContaining(cause) });
});

test("any amount reads back from each locale's spelling", () => {
  const marks = { "en-NZ": ".", "de-DE": ",", "fr-FR": ",", "de-CH": "." } as const;
  for (const [locale, mark] of Object.entries(marks)) {
    const { format } = new Intl.NumberFormat(locale, { maximumFractionDigits: 2 });
    fc.assert(
      fc.property(fc.integer({ min: -1e9, max: 1e9 }), fc.constantFrom(1, 100), (amount, scale) => {
        expect(readAmount(format((amount * scale) / 100), mark)).toMatchObject({ cents: amount * scale });
      }),
      { seed: 5 },
    );
  }
});
