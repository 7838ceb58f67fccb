import { rmSync } from "node:fs";
import { join } from "node:path";
import { scratchFolder } from "@/testing/scratch";
import chooseBrowser from "./find-browser";
import { ensureSeed } from "./seed";

/** A folder that REHITA_E2E_SEED names is made once and kept. None is needed if REHITA_E2E_URL names a portal. */
export default async function setup() {
  await chooseBrowser();
  if (process.env.REHITA_E2E_URL) return;
  if (!process.env.REHITA_E2E_SEED) {
    const scratch = scratchFolder("rehita-e2e-");
    process.once("exit", () => rmSync(scratch, { recursive: true, force: true }));
    process.env.REHITA_E2E_SEED = join(scratch, "seed");
  }
  await ensureSeed(process.env.REHITA_E2E_SEED);
}
