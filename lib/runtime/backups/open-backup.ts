import { findPending, readMigrations } from "@/lib/platform/postgres/migrate";
import { Problem } from "@/lib/platform/problem";
import { loadSecrets } from "@/lib/platform/secrets";
import { portalMigrations, sandboxMigrations } from "@/lib/runtime/installation/open-database";
import { type BackupReader, openBackupFile } from "./backup-file";
import { type Manifest, manifestSchema } from "./manifest";

const MAX_MANIFEST_BYTES = 16 * 1024 * 1024;

export interface Backup extends BackupReader {
  manifest: Manifest;
}

/** Refuses, with the cause, any backup that this release and this master key cannot use. It changes nothing. */
export async function openBackup(file: string, masterKeyFile: string): Promise<Backup> {
  const reader = await openBackupFile(file);
  try {
    const manifest = await readManifest(file, reader);
    findPending(readMigrations(portalMigrations()), manifest.portal.migrations, file);
    findPending(readMigrations(sandboxMigrations()), manifest.sandbox?.migrations ?? [], file);
    const { keyId } = loadSecrets(masterKeyFile);
    if (keyId !== manifest.masterKeyId) {
      throw new Problem(
        `${masterKeyFile} is not this backup's master key: its id is ${keyId}, and the backup needs ` +
          `${manifest.masterKeyId}. Put the right one there, or set REHITA_MASTER_KEY_FILE.`,
      );
    }
    return { ...reader, manifest };
  } catch (error) {
    await reader.close();
    throw error;
  }
}

async function readManifest(file: string, reader: BackupReader): Promise<Manifest> {
  const unreadable = new Problem(`${file} does not say what it holds, as a backup does. Use another backup.`);
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of reader.section()) {
    if ((size += chunk.length) > MAX_MANIFEST_BYTES) throw unreadable;
    chunks.push(chunk);
  }
  try {
    return manifestSchema.parse(JSON.parse(Buffer.concat(chunks).toString()));
  } catch {
    throw unreadable;
  }
}
