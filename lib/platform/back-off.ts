/** How long to wait after so many failures in a row: `firstMs`, doubled each time up to `longestMs`. */
export function backOffMs(failures: number, firstMs = 1_000, longestMs = 60_000): number {
  return failures < 1 ? 0 : Math.min(firstMs * 2 ** (failures - 1), longestMs);
}
