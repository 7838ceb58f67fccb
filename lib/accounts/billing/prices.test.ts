import { expect, test } from "vitest";
import { netPrice } from "./prices";

test("a term has its own price, or is made of years and months, and never costs more than a longer one", () => {
  const list = new Map([
    [1, 400],
    [12, 4_000],
    [60, 18_000],
  ]);
  expect([1, 6, 11, 12, 14, 24, 60].map((months) => netPrice(list, months))).toEqual([
    400, 2_400, 4_000, 4_000, 4_800, 8_000, 18_000,
  ]);
  expect(netPrice(new Map([[12, 4_000]]), 6)).toBeUndefined();
});
