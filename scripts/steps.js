import { createHash } from "node:crypto";
import { once } from "node:events";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { dirname, join } from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import { root, say } from "./run.js";

export const stateFolder = join(root, "dist", ".state");

/**
 * Runs a step unless its output was made from the same inputs.
 * @param {{ inputs: string[], stamp: string }} step Paths in the checkout. The stamp is kept with the output.
 * @param {() => Promise<void>} make
 */
export async function whenChanged({ inputs, stamp }, make) {
  const file = join(root, stamp);
  const hash = hashFiles(inputs);
  const isCurrent = () => existsSync(file) && readFileSync(file, "utf8") === hash;
  if (isCurrent()) return;
  await whileLocked(stamp, async () => {
    if (isCurrent()) return;
    rmSync(file, { force: true });
    await make();
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, hash);
  });
}

/**
 * Keeps two commands in one checkout from doing the same step at once.
 * @param {string} name
 * @param {() => Promise<void>} work
 */
export async function whileLocked(name, work) {
  if (process.platform !== "linux") return work();
  // The kernel frees an abstract socket however its holder ends, so this lock is never stale.
  const address = `\0rehita-${createHash("sha256").update(join(root, name)).digest("hex")}`;
  for (let tries = 0; ; tries++) {
    const lock = createServer().listen(address);
    try {
      await once(lock, "listening");
    } catch (error) {
      if (/** @type {NodeJS.ErrnoException} */ (error).code !== "EADDRINUSE") return work();
      if (tries === 10) say("Waiting for another build in this checkout…");
      await pause(200);
      continue;
    }
    return work().finally(() => lock.close());
  }
}

/** @param {string[]} paths */
function hashFiles(paths) {
  const hash = createHash("sha256");
  for (const file of paths.flatMap(listFiles)) hash.update(`${file}\0`).update(readFileSync(join(root, file)));
  return hash.digest("hex");
}

/**
 * @param {string} path
 * @returns {string[]}
 */
function listFiles(path) {
  const stats = statSync(join(root, path), { throwIfNoEntry: false });
  if (!stats || path.endsWith(".test.ts") || path === "lib/platform/generated") return [];
  if (!stats.isDirectory()) return [path];
  return readdirSync(join(root, path))
    .sort()
    .flatMap((name) => listFiles(`${path}/${name}`));
}
