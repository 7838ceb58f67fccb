import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { FullConfig } from "@playwright/test";
import { buildCommand, buildWeb } from "@/scripts/build.js";
import { copyDataFolder, PortalProcess } from "@/testing/portal-process";
import chooseBrowser from "./find-browser";

/** Starts the portal that the tests share, unless REHITA_E2E_URL names one. The tests learn of it from the environment. */
export default async function setup({ projects }: FullConfig) {
  await chooseBrowser();
  if (process.env.REHITA_E2E_URL) return;

  await buildCommand();
  await buildWeb();
  console.log("Starting a portal for the browser tests…");
  const scratch = mkdtempSync(join(tmpdir(), "rehita-e2e-"));
  const portal = await PortalProcess.on(join(scratch, "shared"));
  async function tearDown() {
    await portal.dispose();
    rmSync(scratch, { recursive: true });
  }
  try {
    // A copy of the new folder saves each test with a portal of its own from loading the sample data again.
    await portal.start();
    await portal.stop();
    process.env.REHITA_E2E_SEED = join(scratch, "seed");
    copyDataFolder(portal.dataDir, process.env.REHITA_E2E_SEED);
    await portal.start();
  } catch (error) {
    await tearDown();
    throw error;
  }
  process.env.REHITA_E2E_URL = portal.url;
  process.env.REHITA_DATA_DIR = portal.dataDir;
  return async () => {
    await tearDown();
    const results = projects[0]!.outputDir;
    mkdirSync(results, { recursive: true });
    writeFileSync(join(results, "portal.log"), portal.run.stderr);
  };
}
