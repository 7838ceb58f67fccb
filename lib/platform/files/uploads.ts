import { z } from "zod";
import type { Actor } from "@/lib/platform/audit";
import { DAY_MS } from "@/lib/platform/calendar";
import { formJob } from "@/lib/platform/jobs/form-job";
import type { Platform } from "@/lib/platform/platform";
import { Problem } from "@/lib/platform/problem";
import type { FileSource } from "./file-source";
import { MAX_FILE_BYTES, TOO_LARGE } from "./limits";
import { type Outline, outline, readOutline } from "./outline";

const CHUNK_BYTES = 512 * 1024;
/** The chunk before the first holds the outline. It is empty until the worker has read the file. */
const OUTLINE = -1;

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

async function openChunks({ db, secrets }: Platform, actor: Actor, id: string): Promise<FileSource> {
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

/** A file is read only for the person who uploaded it. One that came from a browser has its outline. */
export async function openUpload(
  platform: Platform,
  actor: Actor,
  id: string,
): Promise<FileSource & { outline?: Outline }> {
  const source = await openChunks(platform, actor, id);
  const kept = await platform.db.uploadChunk.findFirst({ where: { uploadId: id, position: OUTLINE } });
  if (!kept) return source;
  const text = platform.secrets.open(kept.sealedBytes);
  if (!text) throw new Problem("That file has not been read. Choose it again.");
  return { ...source, outline: outline.parse(JSON.parse(text)) };
}

export const uploadJob = formJob({
  name: "uploads",
  title: "Reading a file",
  input: z.object({ uploadId: z.guid() }),
  value: z.null(),
  async work(platform, actor, { uploadId }) {
    const found = await readOutline(await openChunks(platform, actor, uploadId));
    const sealedBytes = platform.secrets.seal(JSON.stringify(found));
    await platform.db.uploadChunk.updateMany({ where: { uploadId, position: OUTLINE }, data: { sealedBytes } });
    return null;
  },
});

/** Stores a browser's file unread, since even a small one can cost minutes. It is of use once the job is done. */
export async function receiveUpload(
  platform: Platform,
  actor: Actor,
  file: Parameters<typeof storeUpload>[2],
): Promise<Uploaded & { jobId: string }> {
  const upload = await storeUpload(platform, actor, file);
  const uploadId = upload.id;
  await platform.db.uploadChunk.create({
    data: { uploadId, position: OUTLINE, sealedBytes: platform.secrets.seal("") },
  });
  return { ...upload, ...(await uploadJob.start(platform, actor, { uploadId })) };
}

export async function deleteUpload({ db }: Platform, id: string): Promise<void> {
  await db.upload.deleteMany({ where: { id } });
}

export async function deleteStaleUploads({ db, clock }: Platform): Promise<void> {
  await db.upload.deleteMany({ where: { createdAt: { lt: new Date(clock.real().getTime() - DAY_MS) } } });
}
