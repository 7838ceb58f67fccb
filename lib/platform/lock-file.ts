import { linkSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { findProcess } from "./processes";

type LockAttempt = { release(): void } | { heldBy: number };

/** Takes a lock that lapses when this process ends, however it ends. */
export function tryLock(file: string): LockAttempt {
  const draft = `${file}.${process.pid}`;
  try {
    writeFileSync(draft, `${process.pid}\n${findProcess(process.pid)?.startedAt}\n`);
    for (;;) {
      try {
        // A link appears whole or not at all, so nobody reads a half-written lock.
        linkSync(draft, file);
        return { release: () => rmSync(file, { force: true }) };
      } catch (error) {
        if ((error as NodeJS.ErrnoException).code !== "EEXIST") throw error;
      }
      const text = read(file);
      if (text === undefined) continue;
      const [pid, startedAt = ""] = text.split("\n");
      if (findProcess(Number(pid))?.startedAt === startedAt) return { heldBy: Number(pid) };
      // Clearing a stale lock is itself locked, or the slower of two processes would clear the faster one's new lock.
      const clearing = tryLock(`${file}-stale`);
      if ("heldBy" in clearing) return clearing;
      if (read(file) === text) rmSync(file, { force: true });
      clearing.release();
    }
  } finally {
    rmSync(draft, { force: true });
  }
}

function read(file: string): string | undefined {
  try {
    return readFileSync(file, "utf8");
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ENOENT") return undefined;
    throw error;
  }
}
