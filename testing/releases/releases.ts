import { execFile, spawnSync } from "node:child_process";
import { existsSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { packageRoot } from "@/lib/platform/package-root";
import { cleanEnvironment, type Settings, testNode } from "@/testing/portal-process";

/**
 * Every commit that has been released. To add one, give it a folder with a leave-work.ts that fits its source, and
 * run upgrade.long.test.ts, which writes its offered.txt.
 */
export const releases = ["02141463a649e0678d68378bc1ab9657de1639ea"];

/** A release's own file, in the folder that is named for it. */
export const fileOf = (commit: string, name: string): string => join(import.meta.dirname, commit.slice(0, 7), name);

async function run(cwd: string, [program, ...args]: string[], env: Settings = {}): Promise<string> {
  const options = { cwd, env: { ...cleanEnvironment(), ...env }, maxBuffer: 2 ** 26 };
  return (await promisify(execFile)(program!, args, options)).stdout;
}

export const hasCommit = (commit: string): boolean =>
  spawnSync("git", ["cat-file", "-e", `${commit}^{commit}`], { cwd: packageRoot() }).status === 0;

/** Builds a release's command in an empty folder, without its screens. */
export async function buildRelease(commit: string, folder: string): Promise<void> {
  await run(packageRoot(), ["git", "archive", "--output", join(folder, "source.tar"), commit]);
  await run(folder, ["tar", "-xf", "source.tar"]);
  // Otherwise it installs its own, which it must never do through a link to ours.
  if (isInstalled(join(folder, "package-lock.json"))) {
    symlinkSync(join(packageRoot(), "node_modules"), join(folder, "node_modules"));
  }
  await run(folder, [process.execPath, "bin/rehita.js", "--version"]);
}

function isInstalled(lockFile: string): boolean {
  const read = (file: string): Record<string, { version?: string; optional?: boolean }> =>
    existsSync(file) ? JSON.parse(readFileSync(file, "utf8")).packages : {};
  const installed = read(join(packageRoot(), "node_modules/.package-lock.json"));
  return Object.entries(read(lockFile)).every(
    ([path, { version, optional }]) => !path || (installed[path] ? installed[path].version === version : optional),
  );
}

/** Runs a script on the source in `root`, where `@/` then leads, and gives what it printed. */
export const runOn = (root: string, script: string, env?: Settings): Promise<string> =>
  run(root, [...testNode, "--import", "tsx", script], env);

/** The exports, commands, flags, settings and routes of the source in `root`, one to a line. */
export const listOffered = (root: string): Promise<string> => runOn(root, join(import.meta.dirname, "list-offered.ts"));
