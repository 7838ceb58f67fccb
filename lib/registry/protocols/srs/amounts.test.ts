import fc from "fast-check";
import { expect, test } from "vitest";
import { centsToDollars, dollarsToCents } from "./amounts";

test("any number of cents survives", () => {
  const cents = fc.integer({ min: -1e14, max: 1e14 });
  fc.assert(
    fc.property(cents, (amount) => dollarsToCents(centsToDollars(amount)) === amount),
    { seed: 4 },
  );
  expect([5, -150, 0].map(centsToDollars)).toEqual(["0.05", "-1.50", "0.00"]);
});

test("reads any exact spelling", () => {
  expect(["1.5", "-0.05", "2", ".75", "1.1500", "-0.00", "19.99"].map(dollarsToCents)).toEqual([
    150, -5, 200, 75, 115, 0, 1999,
  ]);
});

test.each(["", "-", ".", "1.005", "1,50", "1e3", "$1"])("refuses %j", (dollars) => {
  expect(() => dollarsToCents(dollars)).toThrow(RangeError);
});
