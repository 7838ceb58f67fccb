import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { ensureFirstAccounts } from "@/lib/office/access/ensure-first-accounts";
import { readConfig } from "@/lib/platform/config";
import { createLog } from "@/lib/platform/log";
import { closePlatform, openPlatform } from "@/lib/platform/platform";
import { createMasterKey } from "@/lib/platform/secrets";
import { createTestDatabase } from "./database";

export const adminSettings = { REHITA_ADMIN_EMAIL: "Mere@Example.test", REHITA_ADMIN_PASSWORD: "kōwhai in flower" };
export const right = { email: "mere@example.test", password: "kōwhai in flower", address: "192.0.2.1" };

/** A portal's database and first accounts, with no registry. Real time stands still until the test moves it. */
export async function install(mode: "sandbox" | "live", settings = {}) {
  const database = await createTestDatabase();
  const dataDir = mkdtempSync(join(tmpdir(), "rehita-access-"));
  const config = readConfig({ REHITA_DATA_DIR: dataDir, ...settings });
  createMasterKey(config.masterKeyFile);
  const time = { now: Date.now() };
  const options = { config, databaseUrl: database.url, log: createLog("test", "silent") };
  const platform = openPlatform({ ...options, realTime: () => new Date(time.now) });
  onTestFinished(async () => {
    if (!platform.pool.ended) await closePlatform(platform);
    await database.drop();
    rmSync(dataDir, { recursive: true });
  });
  await platform.db.installation.create({ data: { mode, masterKeyId: platform.secrets.keyId } });
  return { platform, options, time, first: await ensureFirstAccounts(platform) };
}
