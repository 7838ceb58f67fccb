export const MB = 2 ** 20;

type Wrap = (content: string) => string;

const count = (text: string, pattern: RegExp): number => text.match(pattern)?.length ?? 0;
const spell = (number: number): string => number.toLocaleString("en-NZ");

/**
 * For each way to fill a document, one that is exactly at its limit, one that is a single step past it, and the words
 * of the refusal. `wrap` gives the rest of the document.
 */
export function atEachLimit(wrap: Wrap, { elements, bytes }: { elements: number; bytes?: number }) {
  const bare = wrap("");
  const spare = elements - count(bare, /<[^/]/g);
  const attributes = 4 * elements - count(bare, /="/g);
  const spread = (total: number, each: number): string =>
    Array.from({ length: Math.ceil(total / each) }, (_, at) => {
      const names = Array.from({ length: Math.min(each, total - at * each) }, (_, index) => ` a${index}=""`);
      return `<a${names.join("")}/>`;
    }).join("");
  const nested = (levels: number): string => "<a>".repeat(levels) + "</a>".repeat(levels);
  const above = [
    ...wrap("\0")
      .split("\0")[0]!
      .matchAll(/<[^>]*>/g),
  ].reduce((depth, [tag]) => depth + (tag.startsWith("</") ? -1 : /\/>$|^<\?/.test(tag) ? 0 : 1), 0);
  const ways: [string, number, (amount: number) => string][] = [
    [`more elements than the limit of ${spell(elements)}`, spare, (amount) => "<a/>".repeat(amount)],
    [`more elements than the limit of ${spell(elements)}`, spare, (amount) => "<!---->".repeat(amount)],
    [`more attributes than the limit of ${spell(4 * elements)}`, attributes, (amount) => spread(amount, 5)],
    [`references than the limit of ${spell(4 * elements)}`, 4 * elements, (amount) => "&lt;".repeat(amount)],
    ["more attributes than the limit of 100", 100, (amount) => spread(amount, amount)],
    ["limit of 64 levels", 64 - above, nested],
    ["a name is longer than the limit of 256", 256, (amount) => `<${"a".repeat(amount)}/>`],
    ["a namespace is longer than the limit of 256", 256, (amount) => `<a xmlns="${"a".repeat(amount)}"/>`],
  ];
  if (bytes) ways.push([`limit of ${bytes / MB} MB`, bytes - bare.length, (amount) => "".padEnd(amount, "a\r")]);
  return ways.map(([refusal, most, fill]) => ({
    refusal,
    inside: () => wrap(fill(most)),
    past: () => wrap(fill(most + 1)),
  }));
}
