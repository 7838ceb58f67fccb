// A backup file is a line with its format, a gzip stream, and a line with the SHA-256 of all before it.
// The stream is a series of sections, each of length-prefixed chunks and then an empty one.
import { createHash, randomBytes } from "node:crypto";
import { type FileHandle, open, rename, rm } from "node:fs/promises";
import { dirname } from "node:path";
import { pipeline as connectStreams, Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { createGunzip, createGzip } from "node:zlib";
import { Problem } from "@/lib/platform/problem";

const FORMAT = 1;
const HEADING = /^Rehita backup, format (\d{1,6})\n/;
const ENDING = /^\nEnd of backup, SHA-256 ([0-9a-f]{64})\n$/;
const heading = `Rehita backup, format ${FORMAT}\n`;
const ending = (digest: string): string => `\nEnd of backup, SHA-256 ${digest}\n`;
const ENDING_BYTES = ending("0".repeat(64)).length;
const CHUNK_BYTES = 65_536;
const PREFIX_BYTES = 4;

export type Section = AsyncIterable<Buffer> | Iterable<Buffer>;

const reasons: Record<string, string> = {
  ENOENT: "there is no such file or folder",
  ENOTDIR: "part of that path is a file",
  EISDIR: "it is a folder",
  EACCES: "this user is not allowed",
  EPERM: "this user is not allowed",
  EROFS: "the disk is read-only",
  ENOSPC: "the disk is full",
  EDQUOT: "the disk's quota is used up",
};

function explain(error: unknown, what: string): unknown {
  const reason = reasons[(error as NodeJS.ErrnoException).code ?? ""];
  return reason ? new Problem(`${what}: ${reason}.`, { cause: error }) : error;
}

async function readText(handle: FileHandle, position: number, length: number): Promise<string> {
  const { buffer, bytesRead } = await handle.read(Buffer.alloc(length), 0, length, position);
  return buffer.toString("latin1", 0, bytesRead);
}

/** The file appears whole or not at all, and only its owner can read it. Gives its size. */
export async function writeBackupFile(
  file: string,
  sections: Iterable<Section>,
  signal?: AbortSignal,
): Promise<number> {
  const draft = `${file}.${randomBytes(4).toString("hex")}.partial`;
  try {
    await requireReplaceable(file);
    const handle = await open(draft, "wx", 0o600);
    let size: number;
    try {
      const hash = createHash("sha256").update(heading);
      await handle.appendFile(heading);
      const store = async (compressed: AsyncIterable<Buffer>): Promise<void> => {
        for await (const chunk of compressed) {
          hash.update(chunk);
          await handle.appendFile(chunk);
        }
      };
      await pipeline(frame(sections), createGzip({ level: 3, chunkSize: CHUNK_BYTES }), store, { signal });
      await handle.appendFile(ending(hash.digest("hex")));
      await handle.sync();
      ({ size } = await handle.stat());
    } finally {
      await handle.close();
    }
    await rename(draft, file);
    const folder = await open(dirname(file));
    await folder.sync().finally(() => folder.close());
    return size;
  } catch (error) {
    await rm(draft, { force: true }).catch(() => undefined);
    throw explain(error, `${file} cannot be written`);
  }
}

/** A slip of the hand must not put a backup in place of, say, the master key. */
async function requireReplaceable(file: string): Promise<void> {
  const handle = await open(file).catch(() => undefined);
  if (!handle) return;
  try {
    const stats = await handle.stat();
    if (stats.isDirectory()) throw new Problem(`${file} is a folder. Name the file to write.`);
    if (!stats.isFile() || (stats.size > 0 && !HEADING.test(await readText(handle, 0, 64)))) {
      throw new Problem(`${file} exists, and is not a backup. Name another file.`);
    }
  } finally {
    await handle.close();
  }
}

async function* frame(sections: Iterable<Section>): AsyncGenerator<Buffer> {
  const prefixed = (chunk: Buffer): Buffer => {
    const prefix = Buffer.alloc(PREFIX_BYTES);
    prefix.writeUInt32BE(chunk.length);
    return Buffer.concat([prefix, chunk]);
  };
  for (const section of sections) {
    for await (const chunk of section) {
      for (let at = 0; at < chunk.length; at += CHUNK_BYTES) yield prefixed(chunk.subarray(at, at + CHUNK_BYTES));
    }
    yield prefixed(Buffer.alloc(0));
  }
}

export interface BackupReader {
  /** The next one. Read each to its end. */
  section(): AsyncGenerator<Buffer>;
  close(): Promise<void>;
}

/** Checks every byte of the file before it gives any. */
export async function openBackupFile(file: string): Promise<BackupReader> {
  let handle: FileHandle | undefined;
  try {
    handle = await open(file);
    return readSections(file, handle, await verify(file, handle));
  } catch (error) {
    await handle?.close();
    throw explain(error, `${file} cannot be read`);
  }
}

async function* readRange(handle: FileHandle, from: number, to: number): AsyncGenerator<Buffer> {
  for (let at = from; at < to;) {
    const length = Math.min(CHUNK_BYTES, to - at);
    const { buffer, bytesRead } = await handle.read(Buffer.alloc(length), 0, length, at);
    if (bytesRead === 0) return;
    at += bytesRead;
    yield buffer.subarray(0, bytesRead);
  }
}

/** Gives where the gzip stream ends. */
async function verify(file: string, handle: FileHandle): Promise<number> {
  const { size } = await handle.stat();
  const start = await readText(handle, 0, 64);
  if (start === "") throw new Problem(`${file} is empty.`);
  const cutShort = new Problem(`${file} is cut short, or its end is damaged. Copy it again, or use another backup.`);
  const altered = new Problem(`${file} has been altered or damaged: its checksum is wrong. Use another backup.`);
  const end = Math.max(size - ENDING_BYTES, 0);
  const digest = ENDING.exec(await readText(handle, end, ENDING_BYTES))?.[1];
  if (digest) {
    const hash = createHash("sha256");
    for await (const chunk of readRange(handle, 0, end)) hash.update(chunk);
    if (hash.digest("hex") !== digest) throw altered;
  }

  const format = Number(HEADING.exec(start)?.[1] ?? 0);
  if (format > FORMAT) throw new Problem(`${file} is from a newer release, in format ${format}. Upgrade Rehita.`);
  if (start.startsWith(`${heading.trimEnd()}\r\n`)) {
    throw new Problem(`${file} has been altered: its line endings were changed. Copy it again, as a binary file.`);
  }
  if (format !== FORMAT && !heading.startsWith(start)) {
    throw new Problem(`${file} is not a Rehita backup. Give a file that \`rehita backup\` wrote, just as it wrote it.`);
  }
  if (!digest) throw cutShort;
  return end;
}

function readSections(file: string, handle: FileHandle, end: number): BackupReader {
  const stream = connectStreams(
    Readable.from(readRange(handle, heading.length, end)),
    createGunzip({ chunkSize: CHUNK_BYTES }),
    // A failure also ends the reading below, which is where it is dealt with.
    () => undefined,
  );
  const chunks = (stream as AsyncIterable<Buffer>)[Symbol.asyncIterator]();
  const malformed = (): Problem => new Problem(`${file} is not laid out as a backup is. Use another backup.`);
  let held: Buffer = Buffer.alloc(0);

  async function take(length: number): Promise<Buffer> {
    if (length > CHUNK_BYTES) throw malformed();
    while (held.length < length) {
      const next = await chunks.next().catch(() => undefined);
      if (!next || next.done) throw malformed();
      held = Buffer.concat([held, next.value]);
    }
    const taken = held.subarray(0, length);
    held = held.subarray(length);
    return taken;
  }

  return {
    async *section() {
      for (let length; (length = (await take(PREFIX_BYTES)).readUInt32BE()) > 0;) yield await take(length);
    },
    async close() {
      stream.destroy();
      await handle.close();
    },
  };
}
