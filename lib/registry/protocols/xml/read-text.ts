import { requireWithinSize, XmlError } from "./tree";

/** Turns a file's bytes into text, by its byte-order mark or its declared encoding. It never guesses a code page. */
export function readText(bytes: Uint8Array): string {
  requireWithinSize(bytes.length);
  const encoding = markedEncoding(bytes) ?? declaredEncoding(bytes) ?? "utf-8";
  const decoder = decoderFor(encoding);
  if (decoder.encoding === "windows-1252") return readWindows1252(bytes);
  try {
    return decoder.decode(bytes);
  } catch {
    const before = new TextDecoder(encoding).decode(bytes).split("\ufffd", 1)[0] ?? "";
    throw new XmlError(
      `Line ${before.split("\n").length} is not valid ${encoding.toUpperCase()}. ` +
        "Save the file as UTF-8, or, if it is XML, declare its encoding.",
    );
  }
}

function markedEncoding([first, second, third, fourth]: Uint8Array): string | undefined {
  if (first === 0xef && second === 0xbb && third === 0xbf) return "utf-8";
  if ((third === 0 && fourth === 0) || (first === 0 && second === 0)) return "utf-32";
  if ((first === 0xff && second === 0xfe) || second === 0) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || first === 0) return "utf-16be";
  return undefined;
}

function declaredEncoding(bytes: Uint8Array): string | undefined {
  const opening = Buffer.from(bytes.subarray(0, 256)).toString("latin1");
  const declared = /^\s*<\?xml[^>]*\sencoding\s*=\s*["']([^"']+)["']/.exec(opening)?.[1];
  // A declaration that is legible as single bytes is not UTF-16: an editor converted the file and left it behind.
  return declared && /^utf-?16/i.test(declared) ? undefined : declared;
}

function decoderFor(encoding: string): InstanceType<typeof TextDecoder> {
  try {
    return new TextDecoder(encoding, { fatal: true });
  } catch {
    throw new XmlError(`The encoding ${encoding.toUpperCase()} is not supported. Save the file as UTF-8.`);
  }
}

// Some releases of Node 20 decode this code page as Latin-1 unless they are streaming, which loses its quotes and dashes.
function readWindows1252(bytes: Uint8Array): string {
  return new TextDecoder("windows-1252").decode(bytes, { stream: true });
}
