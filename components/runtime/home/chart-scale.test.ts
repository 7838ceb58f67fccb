import fc from "fast-check";
import { expect, test } from "vitest";
import { axisTop } from "./chart-scale";

test("an axis holds its largest value, wastes under half its height, and has a whole middle", () => {
  expect([0, 1, 3, 9, 1_001].map(axisTop)).toEqual([2, 2, 4, 10, 1_200]);
  const fits = (largest: number) => {
    const top = axisTop(largest);
    return top >= largest && top <= 2 * largest && top % 2 === 0;
  };
  fc.assert(fc.property(fc.integer({ min: 1, max: 2_000_000 }), fits), { seed: 1 });
});
