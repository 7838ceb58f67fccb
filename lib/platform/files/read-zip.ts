import { Readable } from "node:stream";
import { SaxesParser } from "saxes";
import yauzl from "yauzl";
import { Problem } from "@/lib/platform/problem";
import type { Budget } from "./budget";
import type { FileSource } from "./file-source";
import { MAX_ROW_LENGTH, tooLong } from "./limits";

const MAX_ENTRIES = 10_000;
const MAX_DEPTH = 64;
/** A real sheet shrinks about tenfold. Far beyond that, it was made to exhaust whatever opens it. */
const MAX_RATIO = 200;

export interface Zip {
  has(path: string): boolean;
  /** Refuses a part that unpacks to more than `maxBytes`. */
  text(path: string, maxBytes: number): AsyncGenerator<string>;
}

function damagedWorkbook(cause?: unknown): Problem {
  if (cause instanceof Problem) return cause;
  return new Problem("This workbook is damaged or was cut short. Save or download it again.", { cause });
}

export async function openZip(source: FileSource): Promise<Zip> {
  class Reader extends yauzl.RandomAccessReader {
    override _readStreamForRange(start: number, end: number): Readable {
      return Readable.from(source.read(start, end), { objectMode: false });
    }
  }
  const entries = new Map<string, yauzl.Entry>();
  const zip = await new Promise<yauzl.ZipFile>((resolve, reject) => {
    yauzl.fromRandomAccessReader(new Reader(), source.size, { autoClose: false, lazyEntries: true }, (error, file) => {
      if (error || file.entryCount > MAX_ENTRIES) return reject(damagedWorkbook(error));
      file.on("error", (cause) => reject(damagedWorkbook(cause)));
      file.on("end", () => resolve(file));
      file.on("entry", (entry: yauzl.Entry) => {
        entries.set(entry.fileName.toLowerCase(), entry);
        file.readEntry();
      });
      file.readEntry();
    });
  });

  return {
    has: (path) => entries.has(path.toLowerCase()),
    async *text(path, maxBytes) {
      const entry = entries.get(path.toLowerCase());
      if (!entry) throw damagedWorkbook();
      // yauzl stops a part that outgrows the size it declares.
      if (entry.uncompressedSize > Math.min(maxBytes, 10_000_000 + entry.compressedSize * MAX_RATIO)) {
        throw new Problem('This workbook unpacks to more than Rehita will read. Save the sheet as "CSV UTF-8".');
      }
      try {
        const stream = await new Promise<Readable>((resolve, reject) =>
          zip.openReadStream(entry, (error, opened) => (error ? reject(error) : resolve(opened))),
        );
        const decoder = new TextDecoder();
        for await (const bytes of stream as AsyncIterable<Buffer>) yield decoder.decode(bytes, { stream: true });
      } catch (cause) {
        throw damagedWorkbook(cause);
      }
    },
  };
}

interface XmlReader {
  open?(name: string, attributes: Record<string, string>): void;
  /** With the text since the last tag. */
  close?(name: string, text: string): void;
  /** Such as "Row 4, column B", for an error. */
  place?(): string;
}

/** Reads XML, with prefixes left off element names, and pauses after each chunk for the caller to take what it has. */
export async function* walkXml(text: AsyncIterable<string>, budget: Budget, reader: XmlReader): AsyncGenerator<void> {
  const parser = new SaxesParser<{ xmlns: false; position: false }>({ xmlns: false, position: false });
  const local = (name: string): string => name.slice(name.indexOf(":") + 1);
  let [content, depth, sinceTag] = ["", 0, 0];
  parser.on("text", (part) => (content += part));
  parser.on("cdata", (part) => (content += part));
  parser.on("opentag", ({ name, attributes }) => {
    [content, sinceTag] = ["", 0];
    budget.element();
    if ((depth += 1) > MAX_DEPTH) throw damagedWorkbook();
    reader.open?.(local(name), attributes);
  });
  parser.on("closetag", ({ name }) => {
    depth -= 1;
    reader.close?.(local(name), content);
  });
  try {
    for await (const part of text) {
      if ((sinceTag += part.length) > MAX_ROW_LENGTH + part.length) {
        throw new Problem(tooLong(reader.place?.() ?? "A cell of this workbook"));
      }
      budget.markup(part.length);
      parser.write(part);
      yield;
    }
    parser.close();
  } catch (cause) {
    throw damagedWorkbook(cause);
  }
}

export async function readXml(text: AsyncIterable<string>, budget: Budget, reader: XmlReader): Promise<void> {
  const walk = walkXml(text, budget, reader);
  while (!(await walk.next()).done);
}
