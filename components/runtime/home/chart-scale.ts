/** A round top for an axis from zero, whose half is a whole number too. */
export function axisTop(largest: number): number {
  const power = 10 ** Math.floor(Math.log10(Math.max(largest, 1)));
  const tops = [1, 1.2, 1.6, 2, 3, 4, 5, 6, 8, 10].map((step) => Math.round(step * power));
  return tops.find((top) => top >= Math.max(largest, 1) && top % 2 === 0) ?? 10 * power;
}
