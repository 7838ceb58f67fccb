/** Exactly this, with no charset: InternetNZ's client refuses anything else. */
export const formMediaType = "application/x-www-form-urlencoded";

const [space, plus, percent] = [0x20, 0x2b, 0x25];
const hexDigits = "0123456789abcdef";
const isPlain = Array.from({ length: 256 }, (_, byte) => /[\w-]/.test(String.fromCharCode(byte)));
const hexValue = Array.from({ length: 256 }, (_, byte) => parseInt(String.fromCharCode(byte), 16));

/** A form body, in the spelling that every known client reads: `r` first, lower-case hex, "+" for a space. */
export function encodeForm(fields: Record<string, string | Uint8Array | undefined>): string {
  const { r, ...rest } = fields;
  return Object.entries({ r, ...rest })
    .flatMap(([name, value]) => (value === undefined ? [] : [`${formEscape(name)}=${formEscape(value)}`]))
    .join("&");
}

/** Each field's exact bytes, which are what a signature covers. A repeated field throws, since it is ambiguous. */
export function decodeForm(body: string | Uint8Array): Map<string, Buffer> {
  const fields = new Map<string, Buffer>();
  const pairs = Buffer.from(body).toString("latin1").split("&", 101);
  if (pairs.length > 100) throw new FormError("The form has more than 100 fields.");
  for (const pair of pairs.filter(Boolean)) {
    const split = pair.includes("=") ? pair.indexOf("=") : pair.length;
    const name = formUnescape(Buffer.from(pair.slice(0, split), "latin1")).toString();
    if (fields.has(name)) throw new FormError(`The form repeats the field ${JSON.stringify(name.slice(0, 20))}.`);
    fields.set(name, formUnescape(Buffer.from(pair.slice(split + 1), "latin1")));
  }
  return fields;
}

export class FormError extends Error {
  override readonly name = "FormError";
}

/** One value. ActionDetailsQry returns its stored XML escaped like this. */
export function formEscape(value: string | Uint8Array): string {
  const bytes = typeof value === "string" ? Buffer.from(value) : value;
  const escaped = Buffer.alloc(bytes.length * 3);
  let length = 0;
  for (const byte of bytes) {
    if (isPlain[byte]) escaped[length++] = byte;
    else if (byte === space) escaped[length++] = plus;
    else {
      escaped[length++] = percent;
      escaped[length++] = hexDigits.charCodeAt(byte >> 4);
      escaped[length++] = hexDigits.charCodeAt(byte & 15);
    }
  }
  return escaped.toString("latin1", 0, length);
}

export function formUnescape(value: string | Uint8Array): Buffer {
  const bytes = typeof value === "string" ? Buffer.from(value) : value;
  const plain = Buffer.alloc(bytes.length);
  const digitAt = (index: number): number => hexValue[bytes[index] ?? 0] ?? NaN;
  let length = 0;
  for (let at = 0; at < bytes.length; at++) {
    const byte = bytes[at] ?? 0;
    const escaped = byte === percent ? digitAt(at + 1) * 16 + digitAt(at + 2) : NaN;
    if (Number.isNaN(escaped)) plain[length++] = byte === plus ? space : byte;
    else {
      plain[length++] = escaped;
      at += 2;
    }
  }
  return plain.subarray(0, length);
}

/** The XML inside a RawRequest or RawResponse. The registry form-encoded it, though the draft shows it plain. */
export function storedXml(raw: { XML: string }): string {
  return raw.XML.includes("<") ? raw.XML : formUnescape(raw.XML.trim()).toString();
}
