import { execFile } from "node:child_process";
import { cpSync, existsSync, mkdirSync, mkdtempSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import type { Page } from "@playwright/test";
import { packageRoot } from "@/lib/platform/package-root";
import { findProcess } from "@/lib/platform/processes";
import { cleanEnvironment, PortalProcess } from "@/testing/portal-process";
import { register, signIn } from "../support/steps";
import { expect, test } from "../support/test";
import { consumer } from "./consumer";

// Both are made from the last commit, as a user's would be.

let scratch: string;

test.beforeEach(() => {
  scratch = mkdtempSync(join(tmpdir(), "rehita package "));
});
test.afterEach(() => rmSync(scratch, { recursive: true }));

async function run(cwd: string, program: string, ...args: string[]) {
  const env = { ...cleanEnvironment(), NEXT_DIST_DIR: undefined };
  const { stdout } = await promisify(execFile)(program, args, { cwd, env }).catch((error) => {
    throw new Error(`${error.message}\n${error.stdout}`);
  });
  return stdout.trim();
}

async function installAndRegister(page: Page, source: string) {
  const home = join(scratch, "home");
  mkdirSync(home);
  writeFileSync(join(home, "package.json"), "{}");
  await run(home, "npm", "install", source);

  const portal = await PortalProcess.on(join(home, "rehita-data"), {
    command: [join(home, "node_modules/.bin/rehita")],
    cwd: home,
    env: { REHITA_DATA_DIR: undefined, NEXT_DIST_DIR: undefined },
  });
  try {
    await portal.start();
    await signIn(page, "Staff", portal.url);
    const name = await register(page);

    writeFileSync(join(home, "whois.mts"), consumer);
    const tools = join(packageRoot(), "node_modules");
    await run(
      home,
      process.execPath,
      ...[join(tools, "typescript/bin/tsc"), "whois.mts", "--strict", "--skipLibCheck", "--module", "nodenext"],
      ...["--types", "node", "--typeRoots", join(tools, "@types")],
    );
    expect(await run(home, process.execPath, "whois.mjs", name)).toBe("Active");

    await page.close();
    const processes = portal.processes();
    expect(await portal.stop()).toBe(0);
    expect(processes.filter(findProcess)).toEqual([]);
  } finally {
    await portal.dispose();
  }
}

test("the tarball is lean, installs in an empty folder and registers a domain", async ({ page }) => {
  const clone = join(scratch, "clone");
  await run(scratch, "git", "clone", packageRoot(), clone);
  // A build of the same source is kept, and any other made again. The git URL's test builds from nothing.
  const built = join(packageRoot(), ".next");
  const filter = (path: string) => path !== join(built, "cache");
  if (existsSync(join(built, ".source"))) cpSync(built, join(clone, ".next"), { recursive: true, filter });
  const packing = await run(clone, "npm", "pack", "--pack-destination", scratch);
  const tarball = join(scratch, packing.split("\n").at(-1)!);
  // Nothing may lean on the folder that it was built in.
  rmSync(clone, { recursive: true });

  const files = (await run(scratch, "tar", "-tzf", tarball)).split("\n");
  expect(files.filter((file) => /\.(map|test\.\w+)$|\/(cache|node_modules|rehita-data)\//.test(file))).toEqual([]);
  expect(statSync(tarball).size).toBeLessThan(8_000_000);
  await installAndRegister(page, tarball);
});

test("the git URL installs in an empty folder and registers a domain", async ({ page }) => {
  await installAndRegister(
    page,
    `git+${pathToFileURL(packageRoot())}#${await run(packageRoot(), "git", "rev-parse", "HEAD")}`,
  );
});
