// The payload grammar of section 2.2.2.

/** The text is not a payload, a message or a request. Nothing was sent. */
export class InvalidMessageError extends Error {
  override readonly name = "InvalidMessageError";
}

export const tooManyFields = (most: number): InvalidMessageError =>
  new InvalidMessageError(`The payload has more fields than the limit of ${most.toLocaleString("en-NZ")}.`);

export type Pair = readonly [key: string, value: string];

/** A list repeats its key, in order. Undefined leaves the key out. */
export type Fields = Record<string, string | readonly string[] | undefined>;

/** Only a list of transactions is long. Nothing else has as many as 200 fields. */
export const maxFields = { usual: 1_000, list: 100_000 };

const FOLD_AT = 900;
const KEY = /^[!-9;-~]+$/;

/** Keys and values in the order written. Keys ignore case, and are kept in lower case. */
export class Payload {
  readonly pairs: readonly Pair[];

  constructor(pairs: readonly Pair[]) {
    this.pairs = pairs.map(([key, value]) => [key.toLowerCase(), value]);
  }

  static of(fields: Fields): Payload {
    return new Payload(
      Object.entries(fields).flatMap(([key, values = []]) => [values].flat().map((value): Pair => [key, value])),
    );
  }

  /** The first value. */
  get(key: string): string | undefined {
    return this.all(key)[0];
  }

  all(key: string): string[] {
    const wanted = key.toLowerCase();
    return this.pairs.filter(([each]) => each === wanted).map(([, value]) => value);
  }

  /** Those of these keys that it has. */
  pick(keys: readonly string[]): Record<string, string[]> {
    return Object.fromEntries(keys.map((key) => [key, this.all(key)] as const).filter(([, all]) => all.length > 0));
  }
}

function requireSevenBit(text: string, where: (index: number) => string): void {
  const stray = /[^\t\n -~]/u.exec(text);
  if (!stray) return;
  const code = (stray[0].codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, "0");
  const shown = /\p{C}/u.test(stray[0]) ? `U+${code}` : `“${stray[0]}”`;
  throw new InvalidMessageError(`${where(stray.index)} has ${shown}. CORE carries only printable 7-bit ASCII.`);
}

const isBlank = (char: string | undefined): boolean => char === " " || char === "\t";

/** Any of the three line ends is read, and inside a quoted value each becomes a line feed. */
export function parsePayload(source: string, { most = maxFields.list } = {}): Payload {
  const text = `${source.replace(/\r\n?/g, "\n")}\n`;
  const lineOf = (index: number): string => `Line ${text.slice(0, index).split("\n").length}`;
  const fail = (index: number, why: string): never => {
    throw new InvalidMessageError(`${lineOf(index)} ${why}.`);
  };
  requireSevenBit(text, lineOf);

  const pairs: Pair[] = [];
  for (let at = 0, end; at < text.length; at = end + 1) {
    end = text.indexOf("\n", at);
    const line = text.slice(at, end);
    if (line.trim() === "") continue;
    if (pairs.length === most) throw tooManyFields(most);
    const colon = line.indexOf(":");
    const key = line.slice(0, Math.max(colon, 0)).trimEnd();
    if (!KEY.test(key)) fail(at, "does not begin with a key and a colon");
    let start = at + colon + 1;
    while (isBlank(text[start])) start++;

    if (text[start] === '"' && text[start + 1] !== '"') {
      const close = text.indexOf('"', start + 1);
      if (close < 0) fail(start, "opens a quote that is never closed. A quote that begins a value must be doubled");
      end = text.indexOf("\n", close);
      if (text.slice(close + 1, end).trim() !== "") fail(close, "has text after its closing quote");
      pairs.push([key, text.slice(start + 1, close)]);
    } else {
      while (text[end - 1] === "\\" && end + 1 < text.length) end = text.indexOf("\n", end + 1);
      const value = text.slice(text[start] === '"' ? start + 1 : start, end);
      pairs.push([key, value.replaceAll("\\\n", "").trim()]);
    }
  }
  return new Payload(pairs);
}

function writeValue(key: string, value: string): string {
  requireSevenBit(value, () => `The value of ${key}`);
  if (!/[\n\\]/.test(value) && value === value.trim()) {
    // Mail allows no line over 998 characters.
    const lines = value.match(new RegExp(`.{1,${FOLD_AT}}`, "g")) ?? [];
    return (value.startsWith('"') ? '"' : "") + lines.join("\\\r\n");
  }
  if (!value.includes('"')) return `"${value.replaceAll("\n", "\r\n")}"`;
  throw new InvalidMessageError(
    `The value of ${key} cannot be written: CORE has no form for a double quote together with a backslash, ` +
      "a line break or a space at either end.",
  );
}

/** It refuses whatever would not be read back exactly. */
export function writePayload({ pairs }: Payload): string {
  return pairs
    .map(([key, value]) => {
      if (!KEY.test(key)) throw new InvalidMessageError(`“${key}” cannot be a key.`);
      return `${key}:${value && " "}${writeValue(key, value)}\r\n`;
    })
    .join("");
}
