import fc from "fast-check";
import { expect, test } from "vitest";
import { formatCents, readDollars, shareOf } from "./money";

const cents = fc.integer({ min: -2_000_000_000, max: 2_000_000_000 });

test("a share is the nearest cent, with an exact half dropped, and a credit cancels its charge", () => {
  expect([3_990, 3_991, 10, 4].map((amount) => shareOf(amount, 1_500))).toEqual([598, 599, 1, 1]);
  fc.assert(
    fc.property(cents, fc.integer({ min: 0, max: 10_000 }), (amount, basisPoints) => {
      expect(Math.abs(shareOf(amount, basisPoints) * 10_000 - amount * basisPoints)).toBeLessThanOrEqual(5_000);
      expect(shareOf(amount, basisPoints) + shareOf(-amount, basisPoints)).toBe(0);
    }),
    { seed: 1 },
  );
});

test("dollars are read as they are shown, and a part of a cent is refused", () => {
  fc.assert(
    fc.property(cents, (amount) => void expect(readDollars(formatCents(amount))).toBe(amount)),
    { seed: 1 },
  );
  expect(["19.9", ".5", "40", "1.100"].map(readDollars)).toEqual([1_990, 50, 4_000, 110]);
  expect(["", "$", "1.005", "1,5", "1e3"].map(readDollars)).toEqual(Array(5).fill(undefined));
});
