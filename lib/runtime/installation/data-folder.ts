import { accessSync, constants, existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { tryLock } from "@/lib/platform/lock-file";
import type { Mode } from "@/lib/platform/database";
import { Problem } from "@/lib/platform/problem";

const reasons: Record<string, string> = {
  EACCES: "this user may not write there",
  EPERM: "this user may not write there",
  EROFS: "the disk is read-only",
  ENOSPC: "the disk is full",
  EEXIST: "it is a file",
  ENOTDIR: "part of that path is a file",
};

export function createDataFolder(dataDir: string): void {
  try {
    mkdirSync(dataDir, { recursive: true, mode: 0o700 });
    accessSync(dataDir, constants.W_OK | constants.X_OK);
  } catch (cause) {
    const { code = "", message } = cause as NodeJS.ErrnoException;
    throw new Problem(`${dataDir} cannot be the data folder: ${reasons[code] ?? message}. Set REHITA_DATA_DIR.`, {
      cause,
    });
  }
}

export class FolderInUse extends Problem {}

/** One portal or sandbox to a folder. Returns the way to let go. */
export function lockDataFolder(dataDir: string): () => void {
  createDataFolder(dataDir);
  const lock = tryLock(join(dataDir, "rehita.lock"));
  if ("release" in lock) return lock.release;
  throw new FolderInUse(
    `Rehita is already running on ${dataDir} (process ${lock.heldBy}). Stop it, or set another REHITA_DATA_DIR.`,
  );
}

/** The folder keeps its own note of the mode, so that a forgotten DATABASE_URL cannot turn a live one into a sandbox. */
export function readFolderMode(dataDir: string): Mode | undefined {
  const file = join(dataDir, "mode");
  const text = existsSync(file) ? readFileSync(file, "utf8").trim() : "";
  return text === "live" || text === "sandbox" ? text : undefined;
}

export function writeFolderMode(dataDir: string, mode: Mode): void {
  if (readFolderMode(dataDir) !== mode) writeFileSync(join(dataDir, "mode"), `${mode}\n`, { flush: true });
}

export function requireMode(dataDir: string, actual: Mode | undefined, wanted: Mode | undefined): void {
  if (!actual || !wanted || actual === wanted) return;
  throw new Problem(
    actual === "sandbox"
      ? `${dataDir} is a sandbox, and can never become live. Set REHITA_DATA_DIR to a new folder.`
      : `${dataDir} is live, and can never hold a sandbox. Set REHITA_DATA_DIR to a new folder.`,
  );
}
