interface Paired<A, B> {
  pairs: [A, B][];
  left: A[];
  right: B[];
}

/** Pairs two multisets, by the strictest test first. Each item is used once, so look-alikes are counted. */
export function pairOff<A, B>(left: A[], right: B[], ...tests: ((a: A, b: B) => boolean)[]): Paired<A, B> {
  const paired: Paired<A, B> = { pairs: [], left, right: [...right] };
  for (const test of tests) {
    paired.left = paired.left.filter((a) => {
      const index = paired.right.findIndex((b) => test(a, b));
      if (index >= 0) for (const b of paired.right.splice(index, 1)) paired.pairs.push([a, b]);
      return index < 0;
    });
  }
  return paired;
}
