import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

export interface SmallDisk {
  folder: string;
  /** False where nothing can be mounted. Then only our lock files are refused, and the disk measures as it is. */
  mounted: boolean;
  /** What to put before a command, for it to see the disk as it is now. */
  prefix(): string[];
  fill(): void;
  empty(): void;
  remove(): Promise<void>;
}

/** A folder whose writes can be made to fail with the kernel's own ENOSPC. Its mount is private, and ends with us. */
export async function openSmallDisk(megabytes: number): Promise<SmallDisk> {
  const folder = mkdtempSync(join(tmpdir(), "rehita-disk-"));
  const script = `mount -t tmpfs -o size=${megabytes}m tmpfs "$0" && echo && exec cat`;
  const holder = spawn("unshare", ["-Urm", "sh", "-c", script, folder], { stdio: ["pipe", "pipe", "ignore"] });
  const ended = once(holder, "close").catch(() => undefined);
  const mounted = Boolean(await Promise.race([once(holder.stdout, "data"), ended.then(() => undefined)]));
  const filler = `/proc/${holder.pid}/root${folder}/filler`;
  const refuseLocks = 'for lock in rehita postgres; do ln -s /dev/full "$0/$lock.lock.$$"; done; exec "$@"';
  let full = false;
  return {
    folder,
    mounted,
    prefix() {
      if (mounted) return ["nsenter", "-t", String(holder.pid), "-U", "-m", "--preserve-credentials"];
      return full ? ["sh", "-c", refuseLocks, folder] : [];
    },
    fill() {
      full = true;
      try {
        while (mounted) writeFileSync(filler, Buffer.alloc(2 ** 22), { flag: "a" });
      } catch (error) {
        if ((error as NodeJS.ErrnoException).code !== "ENOSPC") throw error;
      }
    },
    empty() {
      full = false;
      if (mounted) rmSync(filler);
    },
    async remove() {
      holder.kill();
      await ended;
      rmSync(folder, { recursive: true, force: true });
    },
  };
}
