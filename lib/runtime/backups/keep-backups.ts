// The backups that Rehita takes by itself of an embedded database, which has no admin to do it.
import { existsSync, mkdirSync, readdirSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { DAY_MS, nzDate } from "@/lib/platform/calendar";
import type { Config } from "@/lib/platform/config";
import { withConnection } from "@/lib/platform/postgres/connect";
import { findPending, readApplied, readMigrations } from "@/lib/platform/postgres/migrate";
import type { Routine } from "@/lib/registry/routines/routine";
import { portalMigrations, sandboxMigrations } from "@/lib/runtime/installation/open-database";
import { storesOf } from "./stores";
import { readInstallation, writeBackup } from "./write-backup";

type Occasion = "daily" | "before-upgrade" | "before-restore";

const KEPT_OF_OTHERS = 3;

const backupsFolder = (config: Config): string => join(config.dataDir, "backups");

/** Paths, newest first. */
export function listBackups(config: Config, occasion: Occasion): string[] {
  const folder = backupsFolder(config);
  return (existsSync(folder) ? readdirSync(folder) : [])
    .filter((name) => new RegExp(`^${occasion}-[\\dTZ-]+\\.backup$`).test(name))
    .sort((a, b) => b.localeCompare(a, "en", { numeric: true }))
    .map((name) => join(folder, name));
}

function pathFor(config: Config, occasion: Occasion, stamp: string): string {
  return join(backupsFolder(config), `${occasion}-${stamp}.backup`);
}

/** Older ones go only once the new one is whole. Gives its path. */
export async function keepBackup(
  config: Config,
  databaseUrl: string,
  occasion: Occasion,
  { stamp, signal }: { stamp?: string; signal?: AbortSignal },
): Promise<string> {
  const folder = backupsFolder(config);
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  for (const name of readdirSync(folder).filter((each) => each.endsWith(".partial"))) {
    const left = statSync(join(folder, name), { throwIfNoEntry: false });
    if (left && left.mtimeMs < Date.now() - DAY_MS) rmSync(join(folder, name), { force: true });
  }
  const file = pathFor(config, occasion, stamp ?? new Date().toISOString().replace(/:|\.\d+/g, ""));
  await writeBackup(storesOf(config, databaseUrl), file, { signal });
  const others = listBackups(config, occasion).filter((other) => other !== file);
  const kept = occasion === "daily" ? config.dailyBackups : KEPT_OF_OTHERS;
  for (const old of others.slice(kept - 1)) rmSync(old, { force: true });
  return file;
}

/** It keeps real time, so a sandbox's calendar does not use up the backups that are kept. */
export function dailyBackup(databaseUrl: string): Routine {
  return {
    name: "daily backup",
    every: 600,
    async run({ config, clock, log }, signal) {
      const stamp = nzDate(clock.real());
      if (config.dailyBackups === 0 || existsSync(pathFor(config, "daily", stamp))) return;
      try {
        log.info({ file: await keepBackup(config, databaseUrl, "daily", { stamp, signal }) }, "A backup was written");
      } catch (error) {
        if (!signal.aborted) throw error;
      }
    },
  };
}

/** One backup holds the portal and its sandbox, so it comes before the migrations of either. */
export async function backUpBeforeMigrating(config: Config, databaseUrl: string): Promise<void> {
  const installation = await withConnection(databaseUrl, readInstallation);
  if (!installation) return;
  const { sandboxUrl, sandboxFolder } = storesOf(config, databaseUrl);
  const isSandbox = installation.mode === "sandbox";
  // A first start was stopped before its sandbox was made, so there is nothing to lose.
  if (isSandbox && !existsSync(sandboxFolder)) return;
  const databases = [{ url: databaseUrl, folder: portalMigrations() }];
  if (isSandbox) databases.push({ url: sandboxUrl, folder: sandboxMigrations() });
  let [done, pending] = [0, 0];
  for (const { url, folder } of databases) {
    const applied = await withConnection(url, readApplied);
    done += applied.length;
    pending += findPending(readMigrations(folder), applied).length;
  }
  // Named by where it stands, so that a failing upgrade that is tried again and again pushes out no earlier one.
  if (pending > 0) await keepBackup(config, databaseUrl, "before-upgrade", { stamp: String(done) });
}
