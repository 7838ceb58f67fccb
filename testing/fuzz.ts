import { expect } from "vitest";
import { Dice } from "@/soak/dice";

/** FUZZ_TIMES=50 makes every fuzz test that many times longer. */
const TIMES = Number(process.env.FUZZ_TIMES ?? 1);

const awkward = [
  ...["", " ", "\0", "\r", "\n", '"', "'", "<", ">", "&", "/", "\\", ":", ",", ";", "\t", "=", "%", "-", "."],
  ...[
    "__proto__",
    "constructor",
    "toString",
    "xmlns",
    "xml:",
    "&#0;",
    "&#xD800;",
    "&#x110000;",
    "&constructor;",
    "]]>",
  ],
  ...[
    "<![CDATA[",
    "<!--",
    "<?",
    "<!DOCTYPE a [",
    "\xef\xbb\xbf",
    "\xff\xfe",
    "\xed\xa0\x80",
    "\xf0\x9f\x98\x80",
    "\xff\xff\xff\xff",
  ],
  ...[
    "0",
    "-1",
    "1e999",
    "NaN",
    "0x10",
    "4294967296",
    "9".repeat(30),
    "0000-00-00",
    "9999-12-31",
    "31/02/2027",
    "xn--",
    "x".repeat(300),
  ],
];

/** Byte-level changes rarely get past a parser, so most work on a word, a value or an element. */
const pieces = [
  /[^]/g,
  /[\w.-]+/g,
  /(?<=[>",])[^<>",\n]+(?=[<",\n])/g,
  /<([\w:]+)[^<>]*(\/>|>[^<]*<\/\1>)/g,
  / [\w:]+="[^"]*"/g,
  /.*\n/g,
];

function mutate(dice: Dice, text: string): string {
  const found = [...text.matchAll(dice.pick(pieces))];
  const { 0: piece, index } = found.length > 0 ? dice.pick(found) : { 0: "", index: 0 };
  const other = found.length > 0 ? dice.pick(found)[0] : "";
  const [head, tail] = [text.slice(0, index), text.slice(index + piece.length)];
  if (dice.oneIn(20)) return head;
  // A name that changes in one tag only would just be ill-formed.
  if (dice.oneIn(8) && piece.length > 1)
    return text.replaceAll(piece, () => dice.pick([other, "__proto__", "constructor"]));
  const byte = String.fromCharCode(dice.between(0, 255));
  return (
    head +
    dice.pick([
      "",
      piece + piece,
      other,
      other,
      byte,
      dice.pick(awkward),
      dice.pick(awkward),
      piece + dice.pick(awkward),
    ]) +
    tail
  );
}

interface Fuzzing {
  samples: (string | Buffer)[];
  runs: number;
  /** The only errors that may be thrown. */
  clean: (new (...args: never[]) => Error)[];
  read(bytes: Buffer): unknown;
}

/** A programming error that has been wrapped is no cleaner for it. */
const leaked =
  /Cannot (read|set) propert|is not a function|is not iterable|Invalid time value|Maximum call stack|\[object Object\]/;

/** Feeds a reader seeded mutations of the samples, and random bytes. It must accept some, and refuse the rest cleanly. */
export async function fuzz({ samples, runs, clean, read }: Fuzzing): Promise<void> {
  const dice = new Dice(1, "fuzz");
  const faults = new Map<string, string>();
  let accepted = 0;
  for (let run = 0; run < runs * TIMES; run += 1) {
    let text = Buffer.from(dice.pick(samples)).toString("latin1");
    for (let changes = dice.between(1, 3); changes > 0; changes -= 1) text = mutate(dice, text);
    const bytes = dice.oneIn(20)
      ? Buffer.from(Array.from({ length: dice.between(0, 64) }, () => dice.between(0, 255)))
      : Buffer.from(text, "latin1");
    try {
      await read(bytes);
      accepted += 1;
    } catch (error) {
      const { message, stack = "" } = error as Error;
      if (clean.some((type) => error instanceof type) && message && !leaked.test(message)) continue;
      const lines = stack.split("\n");
      faults.set(
        lines[1] ?? message,
        `Run ${run}: ${lines.slice(0, 3).join("\n")}\n${JSON.stringify(bytes.toString("latin1").slice(0, 400))}`,
      );
    }
  }
  expect([...faults.values()]).toEqual([]);
  expect(accepted, "inputs that were accepted").toBeGreaterThan(0);
  expect(accepted, "inputs that were accepted").toBeLessThan(runs * TIMES);
}
