import { resolve } from "node:path";
import type { Command } from "commander";
import { spellNumber } from "@/lib/platform/spell-count";
import { spellDateAndTime } from "@/lib/platform/spell-date";
import { keepBackup } from "@/lib/runtime/backups/keep-backups";
import type { Manifest } from "@/lib/runtime/backups/manifest";
import { openBackup } from "@/lib/runtime/backups/open-backup";
import { restoreBackup } from "@/lib/runtime/backups/restore-backup";
import { storesOf } from "@/lib/runtime/backups/stores";
import { writeBackup } from "@/lib/runtime/backups/write-backup";
import { lockDataFolder, readFolderMode, requireMode, writeFolderMode } from "@/lib/runtime/installation/data-folder";
import { say, whileShowing } from "./start/progress";
import type { Service } from "./start/serve";
import { reachDatabase, requireDatabase, withService } from "./with-database";

interface RestoreFlags {
  replace?: boolean;
  check?: boolean;
}

export function addBackupCommands(program: Command): void {
  program
    .command("backup")
    .description("write all stored data to a file; the portal may be running")
    .argument("<file>", "the file to write; an earlier backup there is replaced")
    .action((file: string) => withService((service) => backUp(service, resolve(file))));
  program
    .command("restore")
    .description("verify a backup and load it; the portal must be stopped, and its master key in place")
    .argument("<file>", "a file that `rehita backup` wrote")
    .option("--replace", "overwrite the data that is there")
    .option("--check", "verify the file and the master key, and change nothing")
    .action((file: string, flags: RestoreFlags) => withService((service) => restore(service, resolve(file), flags)));
}

async function backUp(service: Service, file: string): Promise<void> {
  const { config, lifetime } = service;
  requireDatabase(config);
  const stores = storesOf(config, await reachDatabase(service));
  const { manifest, bytes } = await whileShowing("Backing up…", () =>
    writeBackup(stores, file, { signal: lifetime.signal }),
  );
  say(`Backed up the ${manifest.mode} portal to ${file} (${spellNumber(Math.ceil(bytes / 1024))} kB).`);
  say(`Keep the master key too, somewhere else: ${config.masterKeyFile} (id ${manifest.masterKeyId}).`);
  say("It is not in the backup, which cannot be restored without it.");
}

const describe = ({ mode, takenAt }: Manifest): string =>
  `${mode} portal as it stood at ${spellDateAndTime(new Date(takenAt))}`;

async function restore(service: Service, file: string, { replace = false, check }: RestoreFlags): Promise<void> {
  const { config, lifetime } = service;
  const backup = await lifetime.start(
    () => whileShowing("Checking the backup…", () => openBackup(file, config.masterKeyFile)),
    (opened) => opened.close(),
  );
  const { manifest } = backup;
  if (check) return say(`${file} is whole, and the master key fits. It holds a ${describe(manifest)}.`);

  requireMode(config.dataDir, readFolderMode(config.dataDir), manifest.mode);
  await lifetime.start(
    () => lockDataFolder(config.dataDir),
    (release) => release(),
  );
  const url = await reachDatabase(service);
  const { signal } = lifetime;
  const { migrated, strangers, writes, reviews, bulkJobs, mails } = await whileShowing("Restoring…", () =>
    restoreBackup(backup, storesOf(config, url), {
      replace,
      signal,
      async beforeReplacing() {
        if (config.databaseUrl) return;
        say(`What was here is kept in ${await keepBackup(config, url, "before-restore", { signal })}`);
      },
    }),
  );
  writeFolderMode(config.dataDir, manifest.mode);

  say(`Restored the ${describe(manifest)}.`);
  if (migrated.length > 0) say("The backup was of an older release, and has been brought up to date.");
  if (strangers.length > 0) say(`Tables that are not Rehita's, and were left out: ${strangers.join(", ")}`);
  if (writes > 0) say(`Writes that were open, and will be settled with the registry: ${writes}`);
  if (reviews > 0) say(`Writes that EPP cannot settle, and wait for a person under Operations: ${reviews}`);
  if (bulkJobs > 0) say(`Bulk jobs that were running, and are stopped: ${bulkJobs}`);
  if (mails > 0) say(`Mails that may have been sent, and wait for a person in Settings: ${mails}`);
  say("Start Rehita, which will sync with each registry. Then follow “After a restore” in docs/operations.md.");
}
