import { existsSync, mkdtempSync, statfsSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

const MEMORY_DISK = "/dev/shm";
const ROOM_BYTES = 4 * 2 ** 30;

function quickestDisk(): string {
  if (!existsSync(MEMORY_DISK)) return tmpdir();
  const { bavail, bsize } = statfsSync(MEMORY_DISK);
  return bavail * bsize >= ROOM_BYTES ? MEMORY_DISK : tmpdir();
}

/**
 * In memory where there is room, since a test copies and deletes hundreds of files. Under vitest it is inside the run's
 * own folder, and goes with it.
 */
export function scratchFolder(prefix: string): string {
  return mkdtempSync(join(process.env.REHITA_TEST_SCRATCH ?? quickestDisk(), prefix));
}
