import { existsSync, statfsSync } from "node:fs";
import { join } from "node:path";
import type pg from "pg";
import type { Clock } from "./clock";
import type { Config } from "./config";
import { spellNumber } from "./spell-count";

const MB = 1_000_000;
const GB = 1_000 * MB;
/** PostgreSQL stops if it cannot begin its next log file, which is this large. */
const FULL_BYTES = 16 * 2 ** 20;
const NO_SPACE_CODES: unknown[] = ["ENOSPC", "EDQUOT", "53100"];
/** For how long after the database has refused a write its disk counts as full. */
export const REFUSAL_MS = 60_000;

export interface Room {
  freeBytes: number;
  totalBytes: number;
}

export type DiskState = "ok" | "low" | "full";

/** The database's disk. Only the embedded one's can be measured: another is known to be full when it refuses a write. */
export interface Disk {
  room(): Room | undefined;
  state(): DiskState;
}

export function measureRoom(folder: string): Room | undefined {
  try {
    const { bavail, blocks, bsize, files, ffree } = statfsSync(folder);
    // With no inode left, no block can be used.
    return { freeBytes: files > 0 && ffree === 0 ? 0 : bavail * bsize, totalBytes: blocks * bsize };
  } catch {
    return undefined;
  }
}

/** Low is under a tenth of the disk, held between 1 GB, which PostgreSQL's log may take, and 10 GB. */
export function judgeRoom(room: Room | undefined): DiskState {
  if (!room) return "ok";
  if (room.freeBytes < FULL_BYTES) return "full";
  return room.freeBytes < Math.min(Math.max(room.totalBytes / 10, GB), 10 * GB) ? "low" : "ok";
}

const spellBytes = (bytes: number): string =>
  bytes < 10 * GB ? `${spellNumber(Math.floor(bytes / MB))} MB` : `${spellNumber(Math.floor(bytes / GB))} GB`;

/** "820 MB free of 40 GB" */
export const spellRoom = ({ freeBytes, totalBytes }: Room): string =>
  `${spellBytes(freeBytes)} free of ${spellBytes(totalBytes)}`;

export function watchDisk({ dataDir }: Config, pool: pg.Pool, clock: Clock): Disk {
  let refusedAt = -Infinity;
  // Heard on the wire, since whoever sent the statement may deal with the error and tell nobody.
  pool.on("connect", ({ connection }) =>
    connection.on("errorMessage", (error) => {
      if (isNoSpace(error)) refusedAt = clock.real().getTime();
    }),
  );
  // The web server is given a DATABASE_URL even for the embedded database, so it is the folder that tells.
  const cluster = join(dataDir, "postgres/cluster");
  const room = (): Room | undefined => (existsSync(join(cluster, "postmaster.pid")) ? measureRoom(cluster) : undefined);
  return { room, state: () => (clock.real().getTime() - refusedAt < REFUSAL_MS ? "full" : judgeRoom(room())) };
}

/** Whether a write failed for want of space, ours or PostgreSQL's, however deep Prisma has wrapped it. */
export function isNoSpace(error: unknown): boolean {
  if (typeof error !== "object" || error === null) return false;
  const { code, originalCode, cause, meta, driverAdapterError } = error as Record<string, unknown>;
  return NO_SPACE_CODES.includes(originalCode ?? code) || [cause, meta, driverAdapterError].some(isNoSpace);
}

/** What to tell staff, if anything. */
export function describeDisk(disk: Disk): { state: DiskState; headline: string; detail: string } | undefined {
  const [state, room] = [disk.state(), disk.room()];
  if (state === "ok") return undefined;
  const left = room ? `It has ${spellRoom(room)}. ` : "";
  const outcome = state === "full" ? "Orders and other changes cannot be saved" : "Once it is full, orders will fail";
  return {
    state,
    headline: `The database’s disk is ${state === "full" ? "full" : "nearly full"}`,
    detail: `${left}${outcome}. Ask whoever runs the server to free some space.`,
  };
}
