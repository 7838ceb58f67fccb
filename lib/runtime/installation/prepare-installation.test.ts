import { existsSync, mkdtempSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { readConfig } from "@/lib/platform/config";
import { createMasterKey } from "@/lib/platform/secrets";
import { createTestDatabase } from "@/testing/database";
import { prepareInstallation } from "./prepare-installation";

function newFolder() {
  const dataDir = mkdtempSync(join(tmpdir(), "rehita-data-"));
  onTestFinished(() => rmSync(dataDir, { recursive: true }));
  return readConfig({ REHITA_DATA_DIR: dataDir });
}

async function newDatabase() {
  const { url, drop } = await createTestDatabase("empty");
  onTestFinished(drop);
  return url;
}

test("processes that set up together agree on one private master key", async () => {
  const [config, url] = [newFolder(), await newDatabase()];
  const modes = await Promise.all([1, 2, 3].map(() => prepareInstallation(config, url, { newFolder: "live" })));
  expect(modes).toEqual(["live", "live", "live"]);
  expect(statSync(config.masterKeyFile).mode & 0o777).toBe(0o600);
});

test("a live folder stays live without being told, and a sandbox never becomes live", async () => {
  const [live, liveUrl] = [newFolder(), await newDatabase()];
  await prepareInstallation(live, liveUrl, { newFolder: "live" });
  expect(await prepareInstallation(live, liveUrl, { newFolder: "sandbox" })).toBe("live");

  const [sandbox, sandboxUrl] = [newFolder(), await newDatabase()];
  await prepareInstallation(sandbox, sandboxUrl, { newFolder: "sandbox" });
  await expect(prepareInstallation(sandbox, sandboxUrl, { newFolder: "live", insist: "live" })).rejects.toThrow(
    "is a sandbox, and can never become live",
  );
  await expect(prepareInstallation(live, sandboxUrl, { newFolder: "sandbox" })).rejects.toThrow(
    "This is a live portal, but its database is a sandbox one",
  );
});

test("a folder that is pointed at an empty database does not start afresh", async () => {
  const config = newFolder();
  await prepareInstallation(config, await newDatabase(), { newFolder: "live" });
  await expect(prepareInstallation(config, await newDatabase(), { newFolder: "sandbox" })).rejects.toThrow(
    "the database is empty. Check DATABASE_URL",
  );
});

test("a lost master key is never replaced, and a wrong one is named", async () => {
  const [config, url] = [newFolder(), await newDatabase()];
  await prepareInstallation(config, url, { newFolder: "live" });
  rmSync(config.masterKeyFile);
  await expect(prepareInstallation(config, url, { newFolder: "live" })).rejects.toThrow("master key cannot be read");
  expect(existsSync(config.masterKeyFile)).toBe(false);
  createMasterKey(config.masterKeyFile);
  await expect(prepareInstallation(config, url, { newFolder: "live" })).rejects.toThrow(
    `${config.masterKeyFile} is not this portal's master key`,
  );
});

test("a command that needs a portal does not make one", async () => {
  const config = newFolder();
  await expect(prepareInstallation(config, await newDatabase(), { newFolder: "refuse" })).rejects.toThrow(
    "There is no portal in",
  );
  expect(existsSync(config.masterKeyFile)).toBe(false);
});
