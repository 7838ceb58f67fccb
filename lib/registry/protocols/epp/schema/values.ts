/** What one element's text, or one attribute, may be. */
export interface Value<T> {
  kind: "value";
  /** Applied both ways, as a validating parser would apply it. */
  tidy(text: string): string;
  /** Why the XSD would refuse this text, as the end of a sentence. It never quotes the text, which may be secret. */
  fault(text: string): string | undefined;
  /** Lenient: undefined only if the text cannot be a T at all. */
  read(text: string): T | undefined;
  write(value: unknown): string | undefined;
  /** An empty element means null, and null is written as one. */
  clearable?: boolean;
}

const collapse = (text: string): string => text.replace(/[ \t\r\n]+/g, " ").replace(/^ | $/g, "");

// Real servers indent values, so even text that XML keeps whole loses its margins.
function trim(text: string): string {
  let end = text.length;
  while (end > 0 && " \t\r\n".includes(text.charAt(end - 1))) end -= 1;
  return text.slice(0, end).replace(/^[ \t\r\n]+/, "");
}

function textual<T extends string = string>(fault: Value<T>["fault"], tidy = collapse): Value<T> {
  const write = (value: unknown): string | undefined => (typeof value === "string" ? value : undefined);
  return { kind: "value", tidy, fault, read: (text) => text as T, write };
}

function lengthFault(min: number, max: number): Value<string>["fault"] {
  return (text) => {
    if (text === "" && min > 0) return "must not be blank";
    if (max === Infinity) return undefined;
    const length = text.length > 2 * max ? Infinity : [...text].length;
    if (length >= min && length <= max) return undefined;
    if (min === max) return `must have ${min} characters`;
    return min > 1 ? `must have ${min} to ${max} characters` : `must have at most ${max} characters`;
  };
}

/** Text in which any run of white space is one space. */
export function token(min = 0, max = Infinity): Value<string> {
  return textual(lengthFault(min, max));
}

/** Text on one line. */
export function line(min = 0, max = Infinity): Value<string> {
  return textual(lengthFault(min, max), (text) => trim(text).replace(/[\t\r\n]/g, " "));
}

export const passage = textual(() => undefined, trim);

export function pattern(shape: RegExp, description: string): Value<string> {
  return textual((text) => (shape.test(text) ? undefined : `must be ${description}`));
}

/** A reply may hold a word outside the list. It is passed on as it is, and reported as a problem. */
export function choice<const Word extends string>(...words: Word[]): Value<Word> {
  return textual((text) => (words.includes(text as Word) ? undefined : `must be one of ${words.join(", ")}`));
}

/** A choice whose words are spelt out on our side: `{ years: "y" }`. */
export function spelt<const Word extends string>(onWire: Record<Word, string>): Value<Word> {
  const words = Object.keys(onWire) as Word[];
  const read = (text: string): Word | undefined => words.find((word) => onWire[word] === text);
  const list = words.map((word) => `${word} (${onWire[word]})`).join(", ");
  return {
    ...textual<Word>((text) => (read(text) ? undefined : `must be one of ${list}`)),
    read,
    write: (value) => (words.includes(value as Word) ? onWire[value as Word] : "?"),
  };
}

export function integer(min: number, max: number): Value<number> {
  const read = (text: string): number | undefined => (/^[+-]?\d{1,16}$/.test(text) ? Number(text) : undefined);
  const fits = (value = NaN): boolean => value >= min && value <= max;
  return {
    kind: "value",
    tidy: collapse,
    fault: (text) => (fits(read(text)) ? undefined : `must be a whole number from ${min} to ${max}`),
    read,
    write: (value) => (typeof value === "number" ? String(value) : undefined),
  };
}

export const boolean: Value<boolean> = {
  kind: "value",
  tidy: collapse,
  fault: (text) => (/^(true|false|1|0)$/.test(text) ? undefined : "must be true or false"),
  read: (text) => (/^(true|1)$/i.test(text) ? true : /^(false|0)$/i.test(text) ? false : undefined),
  write: (value) => (typeof value === "boolean" ? String(value) : undefined),
};

/** As 1 or 0, the way the RFCs' examples have it, for the attributes that simple clients test as numbers. */
export const bit: Value<boolean> = {
  ...boolean,
  write: (value) => (typeof value === "boolean" ? String(Number(value)) : undefined),
};

export function clearable(value: Value<string>): Value<string | null> {
  return { ...value, clearable: true };
}

const day = String.raw`(?!0000)\d{4}-\d\d-\d\d`;
const clock = String.raw`(?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d+)?`;
const offset = String.raw`(?:Z|[+-](?:(?:0\d|1[0-3]):[0-5]\d|14:00))?`;

function dated(shape: string, example: string): Value<string> {
  const whole = new RegExp(`^${shape}${offset}$`);
  const exists = (date: string): boolean => new Date(`${date}T00:00:00Z`).toJSON()?.startsWith(date) ?? false;
  return textual((text) => (whole.test(text) && exists(text.slice(0, 10)) ? undefined : `must be ${example}`));
}

export const date = dated(day, "a date like 2027-03-14");
/** Stays as the ISO 8601 text that was sent. */
export const dateTime = dated(`${day}T${clock}`, "a time like 2027-03-14T11:30:00Z");
export const timeOfDay = pattern(new RegExp(`^${clock}${offset}$`), "a time of day like 14:00:00Z");
export const duration = pattern(
  /^-?P(?!$)(\d+Y)?(\d+M)?(\d+D)?(T(?!$)(\d+H)?(\d+M)?(\d+(\.\d+)?S)?)?$/,
  "a duration like P5D",
);

// The XSD lets most characters through, but a first colon must end a scheme, and brackets belong to an IPv6 host.
function isUri(text: string): boolean {
  const rest = text.replace(/^[a-z][a-z0-9+.-]*:(\/\/\[[0-9a-f:.]+\])?/i, "/");
  return text !== "" && !/^[^/?#:]*:|[[\]]|%(?![0-9a-f]{2})|#[^#]*#/i.test(rest);
}

export const byte = integer(0, 255);
export const short = integer(0, 65_535);
export const int = integer(-(2 ** 31), 2 ** 31 - 1);
export const words = token();
export const uri = textual((text) => (isUri(text) ? undefined : "must be a URI"));
export const language = pattern(/^[a-z]{1,8}(-[a-z0-9]{1,8}){0,20}$/i, "a language tag like en");
export const label = token(1, 255);
export const clientId = token(3, 16);
export const transactionId = token(3, 64);
export const repositoryId = pattern(/^[\p{L}\p{M}\p{N}\p{S}_]{1,80}-[\p{L}\p{M}\p{N}\p{S}]{1,8}$/u, "like 9204701-INZ");
