import { existsSync } from "node:fs";
import type { Config } from "@/lib/platform/config";
import type { Mode } from "@/lib/platform/database";
import { withConnection } from "@/lib/platform/postgres/connect";
import { ensureDatabase } from "@/lib/platform/postgres/ensure-database";
import { migrate } from "@/lib/platform/postgres/migrate";
import { Problem } from "@/lib/platform/problem";
import { createMasterKey, loadSecrets } from "@/lib/platform/secrets";
import { backUpBeforeMigrating } from "@/lib/runtime/backups/keep-backups";
import { readInstallation } from "@/lib/runtime/backups/write-backup";
import { readFolderMode, requireMode, writeFolderMode } from "./data-folder";
import { portalMigrations } from "./open-database";

const SETTING_UP_LOCK = 64_002;

interface InstallationOptions {
  /** What a new installation becomes. */
  newFolder: Mode | "refuse";
  /** Refuses an installation of the other kind. */
  insist?: Mode;
  /** False leaves the data folder as it is, so it may be read-only or absent. */
  markFolder?: boolean;
}

export function notSetUp({ dataDir }: Config): Problem {
  return new Problem(`There is no portal in ${dataDir}. Run \`rehita start\` first, or set REHITA_DATA_DIR.`);
}

/** Migrates the database, makes a new installation's master key, and checks an old one's. Returns its mode. */
export async function prepareInstallation(
  config: Config,
  databaseUrl: string,
  { newFolder, insist, markFolder = true }: InstallationOptions,
): Promise<Mode> {
  const { dataDir, masterKeyFile } = config;
  const folderMode = readFolderMode(dataDir);
  requireMode(dataDir, folderMode, insist);
  await ensureDatabase(databaseUrl);
  if (!config.databaseUrl) await backUpBeforeMigrating(config, databaseUrl);
  await migrate(databaseUrl, portalMigrations());

  return withConnection(databaseUrl, async (client) => {
    await client.query("SELECT pg_advisory_lock($1)", [SETTING_UP_LOCK]);
    const found = await readInstallation(client);
    if (found) {
      const wanted = folderMode ?? insist;
      if (wanted && wanted !== found.mode) {
        throw new Problem(`This is a ${wanted} portal, but its database is a ${found.mode} one. Check DATABASE_URL.`);
      }
      if (loadSecrets(masterKeyFile).keyId !== found.masterKeyId) {
        if (existsSync(`${masterKeyFile}.next`)) {
          throw new Problem("A rotation of the master key was cut off. Run `rehita key rotate` to finish it.");
        }
        throw new Problem(
          `${masterKeyFile} is not this portal's master key. Restore the right one, or set REHITA_MASTER_KEY_FILE.`,
        );
      }
      if (markFolder) writeFolderMode(dataDir, found.mode);
      return found.mode;
    }

    if (folderMode) {
      throw new Problem(
        `${dataDir} belongs to a ${folderMode} portal, but the database is empty. ` +
          "Check DATABASE_URL, or set REHITA_DATA_DIR to a new folder.",
      );
    }
    if (newFolder === "refuse") throw notSetUp(config);
    if (!existsSync(masterKeyFile)) makeMasterKey(masterKeyFile);
    await client.query('INSERT INTO "Installation" (mode, "masterKeyId") VALUES ($1, $2)', [
      newFolder,
      loadSecrets(masterKeyFile).keyId,
    ]);
    if (markFolder) writeFolderMode(dataDir, newFolder);
    return newFolder;
  });
}

function makeMasterKey(file: string): void {
  try {
    createMasterKey(file);
  } catch (cause) {
    throw new Problem(`The master key cannot be written to ${file}. Check REHITA_MASTER_KEY_FILE.`, { cause });
  }
}
