import { resolve } from "node:path";
import type { Command } from "commander";
import { Problem } from "@/lib/platform/problem";
import { spellNumber } from "@/lib/platform/spell-count";
import { spellDateAndTime } from "@/lib/platform/spell-date";
import type { Portal } from "@/lib/registry/operations/portal";
import { keepBackup } from "@/lib/runtime/backups/keep-backups";
import type { Manifest } from "@/lib/runtime/backups/manifest";
import { openBackup } from "@/lib/runtime/backups/open-backup";
import { restoreBackup } from "@/lib/runtime/backups/restore-backup";
import { readChecklist, resume, resumeInput, stepsLeft } from "@/lib/runtime/backups/resume";
import { storesOf } from "@/lib/runtime/backups/stores";
import { writeBackup } from "@/lib/runtime/backups/write-backup";
import { readFolderMode, requireMode, writeFolderMode } from "@/lib/runtime/installation/data-folder";
import { commandActor } from "./command-actor";
import { exitStatus } from "./exit-status";
import { say, whileShowing } from "./start/progress";
import type { Service } from "./start/serve";
import { holdFolder, reachDatabase, requireDatabase, withService } from "./with-database";
import { withPortal } from "./with-portal";

interface RestoreFlags {
  replace?: boolean;
  check?: boolean;
  hold: boolean;
}

interface ResumeFlags {
  nextInvoice?: string;
  nextCreditNote?: string;
  nextBatch?: string;
  anyway?: boolean;
  json?: boolean;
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
    .option("--no-hold", "skip the checklist, if the portal did nothing after the backup, as in a move")
    .action((file: string, flags: RestoreFlags) => withService((service) => restore(service, resolve(file), flags)));
  program
    .command("resume")
    .description("show a restored portal's checklist or, given the next numbers, end its hold")
    .option("--next-invoice <number>", "the number after the last invoice that went out")
    .option("--next-credit-note <number>", "the number after the last credit note that went out")
    .option("--next-batch <number>", "the number after the last batch that was exported for Xero")
    .option("--anyway", "though a registry has not been synced, or its charges fetched")
    .option("--json", "print JSON")
    .action(async (flags: ResumeFlags) => {
      process.exitCode = await withPortal((portal) => resumeWork(portal, flags, console));
    });
}

/** Gives the exit status, which is 1 while the portal is on hold. */
export async function resumeWork(
  portal: Portal,
  { json, ...given }: ResumeFlags,
  out: Pick<Console, "log">,
): Promise<number> {
  if (Object.keys(given).length > 0) {
    const { data, error } = resumeInput.safeParse(given);
    const flagOf = (name: unknown): string => `--${String(name).replace(/[A-Z]/g, "-$&").toLowerCase()}`;
    if (error) throw new Problem(error.issues.map(({ path, message }) => `${flagOf(path[0])}: ${message}`).join(" "));
    await resume(portal, commandActor, data);
  }
  const checklist = await readChecklist(portal);
  if (json) out.log(JSON.stringify({ held: Boolean(checklist), ...checklist }, null, 2));
  else if (!checklist) out.log("Nothing is on hold.");
  else {
    const { nextInvoice, nextCreditNote, nextBatch } = checklist.next;
    const lines = [
      `On hold, since the backup of ${spellDateAndTime(checklist.takenAt)} was restored.`,
      ...stepsLeft(checklist),
      `Billing exceptions that need a person: ${checklist.exceptions}`,
      `Writes that will go when work resumes: ${checklist.heldWrites}`,
      `Charges on no invoice here, which may have been invoiced after the backup: ${checklist.uninvoiced}`,
      "Run `rehita sync` and `rehita reconcile`. Then resume with these numbers, or higher if any went out since:",
      `  rehita resume --next-invoice ${nextInvoice} --next-credit-note ${nextCreditNote} --next-batch ${nextBatch}`,
    ];
    out.log(lines.join("\n"));
  }
  return checklist ? exitStatus.refused : exitStatus.done;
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

async function restore(service: Service, file: string, { replace = false, check, hold }: RestoreFlags): Promise<void> {
  const { config, lifetime } = service;
  const backup = await lifetime.start(
    () => whileShowing("Checking the backup…", () => openBackup(file, config.masterKeyFile)),
    (opened) => opened.close(),
  );
  const { manifest } = backup;
  if (check) return say(`${file} is whole, and the master key fits. It holds a ${describe(manifest)}.`);

  requireMode(config.dataDir, readFolderMode(config.dataDir), manifest.mode);
  await holdFolder(service);
  const url = await reachDatabase(service);
  const { signal } = lifetime;
  const { migrated, strangers, writes, reviews, bulkJobs, mails, held } = await whileShowing("Restoring…", () =>
    restoreBackup(backup, storesOf(config, url), {
      replace,
      hold,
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
  if (writes > 0) say(`Writes that were open, and will be checked with the registry: ${writes}`);
  if (reviews > 0) say(`Writes that EPP cannot resolve, and wait for a person under Operations: ${reviews}`);
  if (bulkJobs > 0) say(`Bulk jobs that were running, and are stopped: ${bulkJobs}`);
  if (mails > 0) say(`Mails that may have been sent, and wait for a person in Settings: ${mails}`);
  if (held) {
    say("Invoices, Xero exports, mail, API writes and background writes are on hold, so that none is done twice.");
    say("To end the hold, an admin must sync, reconcile and set the next numbers: from Home, or with `rehita resume`.");
  }
  say("Start Rehita, which will sync with each registry. Then follow “After a restore” in docs/running/operations.md.");
}
