import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { root, run, say } from "./run.js";
import { stateFolder, whileLocked } from "./steps.js";

const unfinished = join(stateFolder, "installing");

/**
 * @param {string} file
 * @returns {Record<string, { version?: string, optional?: boolean }>}
 */
function readPackages(file) {
  return existsSync(join(root, file)) ? JSON.parse(readFileSync(join(root, file), "utf8")).packages : {};
}

function isInstalled() {
  const installed = readPackages("node_modules/.package-lock.json");
  return (
    !existsSync(unfinished) &&
    Object.entries(readPackages("package-lock.json")).every(
      ([path, { version, optional }]) => !path || (installed[path] ? installed[path].version === version : optional),
    )
  );
}

/** Installs what the lockfile lists, unless that is what is there. */
export async function install() {
  if (isInstalled()) return;
  await whileLocked("install", async () => {
    if (isInstalled()) return;
    say("Installing dependencies…");
    const afresh = existsSync(unfinished) || !existsSync(join(root, "node_modules"));
    mkdirSync(stateFolder, { recursive: true });
    if (afresh) writeFileSync(unfinished, "");
    await run("npm", [
      ...(afresh ? ["ci"] : ["install", "--no-save"]),
      // Said outright, because NODE_ENV and the flags of the npm command that we run under would be inherited.
      ...["--include=dev", "--include=optional", "--global=false", "--dry-run=false", "--json=false"],
      ...["--prefix", root, "--ignore-scripts", "--no-audit", "--no-fund", "--loglevel=error"],
    ]);
    rmSync(unfinished, { force: true });
  });
}
