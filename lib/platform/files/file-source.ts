import { createReadStream } from "node:fs";
import { stat } from "node:fs/promises";
import { basename } from "node:path";
import { Problem } from "@/lib/platform/problem";
import { MAX_FILE_BYTES, TOO_LARGE } from "./limits";

/** A file that can be read more than once and from any point, as a workbook must be. */
export interface FileSource {
  name: string;
  size: number;
  /** From `start` up to, but not including, `end`. */
  read(start?: number, end?: number): AsyncIterable<Buffer>;
}

/** A row that is not blank, numbered as a spreadsheet shows it. */
export interface Row {
  line: number;
  cells: string[];
  /** It is the last row, and no line end follows it. */
  unended?: boolean;
}

export interface Sheet {
  /** Empty for a text file. */
  name: string;
  /** What the user should know about how it was read. */
  notes: string[];
  /** It was saved in a form that holds any letter, so saving it made no "?" of a macron. */
  unicode: boolean;
  /** A quick count that errs low, for refusing a file before it is parsed. */
  leastRows(): Promise<number>;
  rows(): AsyncIterable<Row>;
}

export function bufferSource(name: string, bytes: Buffer): FileSource {
  return {
    name,
    size: bytes.length,
    async *read(start = 0, end = bytes.length) {
      for (let at = start; at < end; at += 65_536) yield bytes.subarray(at, Math.min(at + 65_536, end));
    },
  };
}

export async function diskSource(path: string): Promise<FileSource> {
  const found = await stat(path).catch((cause: NodeJS.ErrnoException) => {
    throw new Problem(cause.code === "ENOENT" ? `There is no file at ${path}.` : `${path} cannot be read.`, { cause });
  });
  if (found.isDirectory()) throw new Problem(`${path} is a folder, not a file.`);
  if (found.size > MAX_FILE_BYTES) throw new Problem(TOO_LARGE);
  return {
    name: basename(path),
    size: found.size,
    async *read(start = 0, end = found.size) {
      if (start < end) yield* createReadStream(path, { start, end: end - 1 });
    },
  };
}

export async function readStart(source: FileSource, length: number): Promise<Buffer> {
  const parts: Buffer[] = [];
  for await (const part of source.read(0, Math.min(length, source.size))) parts.push(part);
  return Buffer.concat(parts);
}
