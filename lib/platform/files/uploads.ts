import type { Actor } from "@/lib/platform/audit";
import { DAY_MS } from "@/lib/platform/calendar";
import type { Platform } from "@/lib/platform/platform";
import { Problem } from "@/lib/platform/problem";
import type { FileSource } from "./file-source";
import { MAX_FILE_BYTES, TOO_LARGE } from "./limits";

const CHUNK_BYTES = 512 * 1024;

export interface Uploaded {
  id: string;
  name: string;
  size: number;
}

/** Keeps a file where any process can read it, and encrypted, since it may hold UDAIs. */
export async function storeUpload(
  { db, secrets, clock }: Platform,
  actor: Actor,
  { name, body }: { name: string; body: AsyncIterable<Uint8Array> },
): Promise<Uploaded> {
  const { id } = await db.upload.create({ data: { name, actorId: actor.id, createdAt: clock.real() } });
  const chunk = Buffer.alloc(CHUNK_BYTES);
  let [size, filled, position] = [0, 0, 0];
  const flush = async (): Promise<void> => {
    const sealedBytes = secrets.seal(chunk.toString("base64", 0, filled));
    await db.uploadChunk.create({ data: { uploadId: id, position, sealedBytes } });
    [filled, position] = [0, position + 1];
  };
  try {
    for await (const part of body) {
      if ((size += part.length) > MAX_FILE_BYTES) throw new Problem(TOO_LARGE);
      for (let at = 0; at < part.length;) {
        const piece = part.subarray(at, at + CHUNK_BYTES - filled);
        chunk.set(piece, filled);
        [at, filled] = [at + piece.length, filled + piece.length];
        if (filled === CHUNK_BYTES) await flush();
      }
    }
    if (size === 0) throw new Problem(`${name} is empty.`);
    if (filled > 0) await flush();
    await db.upload.update({ where: { id }, data: { size } });
  } catch (error) {
    await db.upload.deleteMany({ where: { id } });
    throw error;
  }
  return { id, name, size };
}

/** A file is read only for the person who uploaded it. */
export async function openUpload({ db, secrets }: Platform, actor: Actor, id: string): Promise<FileSource> {
  const gone = (): Problem => new Problem("That file is no longer kept. Choose it again.");
  const upload = await db.upload.findFirst({ where: { id, actorId: actor.id } });
  if (!upload?.size) throw gone();
  const { name, size } = upload;

  // A workbook's index is read in many small pieces from one chunk.
  let last: { position: number; bytes: Buffer } | undefined;
  const load = async (position: number): Promise<Buffer> => {
    if (last?.position === position) return last.bytes;
    const chunk = await db.uploadChunk.findUnique({ where: { uploadId_position: { uploadId: id, position } } });
    if (!chunk) throw gone();
    last = { position, bytes: Buffer.from(secrets.open(chunk.sealedBytes), "base64") };
    return last.bytes;
  };
  return {
    name,
    size,
    async *read(start = 0, end = size) {
      const stop = Math.min(end, size);
      for (let at = start; at < stop;) {
        const offset = at % CHUNK_BYTES;
        const piece = (await load(Math.floor(at / CHUNK_BYTES))).subarray(offset, offset + Math.min(stop - at, 65_536));
        at += piece.length;
        yield piece;
      }
    },
  };
}

export async function deleteUpload({ db }: Platform, id: string): Promise<void> {
  await db.upload.deleteMany({ where: { id } });
}

export async function deleteStaleUploads({ db, clock }: Platform): Promise<void> {
  await db.upload.deleteMany({ where: { createdAt: { lt: new Date(clock.real().getTime() - DAY_MS) } } });
}
