import iconv from "iconv-lite";
import { Problem } from "@/lib/platform/problem";
import { type FileSource, readStart } from "./file-source";

type Encoding = "utf-8" | "utf-16le" | "utf-16be" | "utf-32le" | "utf-32be" | "windows-1252" | "macintosh";

const marks: [string, Encoding][] = [
  ["fffe0000", "utf-32le"],
  ["0000feff", "utf-32be"],
  ["fffe", "utf-16le"],
  ["feff", "utf-16be"],
];

const RESAVE = 'Save it as "CSV UTF-8" or .xlsx.';
const CUT_SHORT = "This file stops in the middle of a letter, so it has been cut short. Save or download it again.";

function wideEncoding(start: Buffer): Encoding | undefined {
  const marked = marks.find(([mark]) => start.toString("hex", 0, 4).startsWith(mark));
  if (marked) return marked[1];
  const zeros = (side: number): number => start.filter((byte, at) => byte === 0 && at % 2 === side).length;
  const [even, odd] = [zeros(0), zeros(1)];
  if (odd > start.length / 4 && even < odd / 4) return "utf-16le";
  if (even > start.length / 4 && odd < even / 4) return "utf-16be";
  return undefined;
}

async function isUtf8(source: FileSource): Promise<boolean> {
  const decoder = new TextDecoder("utf-8", { fatal: true });
  for await (const bytes of source.read()) {
    try {
      decoder.decode(bytes, { stream: true });
    } catch {
      return false;
    }
  }
  try {
    decoder.decode();
  } catch {
    throw new Problem(CUT_SHORT);
  }
  return true;
}

async function lineOfBadByte(source: FileSource): Promise<number> {
  let line = 1;
  for await (const text of readText(source, "utf-8")) {
    const [before = "", ...after] = text.split("\ufffd", 2);
    line += before.split("\n").length - 1;
    if (after.length > 0) break;
  }
  return line;
}

/** Excel's plain "CSV" is Windows-1252, or Mac Roman on an older Mac. Their accented letters lie in different ranges. */
async function legacyEncoding(source: FileSource): Promise<Encoding> {
  let lead = 0;
  for await (const bytes of source.read()) {
    const text = bytes.toString("latin1");
    if (/[\xc3-\xc5][\x80-\xbf]|\xe2\x80[\x80-\xbf]|\xef\xbb\xbf/.test(text)) {
      throw new Problem(
        `This file mixes UTF-8 with another encoding, first at line ${await lineOfBadByte(source)}. ${RESAVE}`,
      );
    }
    // Other scripts make runs of such bytes, and an East Asian code page spells a macron with two.
    if (/[\x80-\x9f\xa1-\xff]{4}|[\xa8\xaa\xab][\xa1-\xbf][A-Za-z]/.test(text)) {
      throw new Problem(`This file's text encoding is neither Unicode nor Western European. ${RESAVE}`);
    }
    lead += text.match(/[\xe0-\xff]/g)?.length ?? 0;
    lead -= text.match(/[A-Za-z][\x81\x87-\x90\x9a\x9d\x9f]/g)?.length ?? 0;
  }
  return lead < 0 ? "macintosh" : "windows-1252";
}

export async function findEncoding(source: FileSource): Promise<Encoding> {
  const start = await readStart(source, 4_096);
  const wide = wideEncoding(start);
  if (wide && source.size % 2) throw new Problem(CUT_SHORT);
  if (wide) return wide;
  if (start.includes(0)) throw new Problem(`This file is not a table of text: it holds a NUL byte. ${RESAVE}`);
  return (await isUtf8(source)) ? "utf-8" : legacyEncoding(source);
}

/** The file's text, with no byte-order mark and every kind of line end as "\n". */
export async function* readText(source: FileSource, encoding: Encoding): AsyncGenerator<string> {
  const decoder = iconv.getDecoder(encoding);
  let held = "";
  const unify = (text: string): string => text.replace(/\r{0,2}\n|\r/g, "\n");
  for await (const bytes of source.read()) {
    const text = held + decoder.write(bytes);
    // The rest of a line end may be in the next chunk.
    held = text.endsWith("\r\r") ? "\r\r" : text.endsWith("\r") ? "\r" : "";
    yield unify(text.slice(0, text.length - held.length));
  }
  yield unify(held + (decoder.end() ?? ""));
}
