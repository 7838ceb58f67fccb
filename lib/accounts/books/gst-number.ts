const weightings = [
  [3, 2, 7, 6, 5, 4, 3, 2],
  [7, 4, 3, 2, 5, 2, 7, 6],
];

/** As it is printed, such as "123-456-785". Undefined unless its check digit is right, by Inland Revenue's rule. */
export function readGstNumber(typed: string): string | undefined {
  const figures = typed.replace(/[\s-]/g, "");
  if (!/^\d{8,9}$/.test(figures) || Number(figures) < 10_000_000) return undefined;
  const padded = figures.padStart(9, "0");
  const check = weightings
    .map((weights) => weights.reduce((sum, weight, at) => sum + weight * Number(padded[at]), 0))
    .map((sum) => (11 - (sum % 11)) % 11)
    .find((digit) => digit < 10);
  return check === Number(padded[8]) ? figures.replace(/(\d{3})(\d{3})$/, "-$1-$2") : undefined;
}
