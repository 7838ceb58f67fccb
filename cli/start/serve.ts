import { setTimeout as pause } from "node:timers/promises";
import { Option } from "commander";
import { Lifetime } from "@/cli/lifetime";
import { type Config, readConfig } from "@/lib/platform/config";
import { createLog, type Log } from "@/lib/platform/log";
import { Problem } from "@/lib/platform/problem";
import { attendDatabase } from "@/lib/runtime/installation/attend-database";
import { FolderInUse, lockDataFolder } from "@/lib/runtime/installation/data-folder";
import { openDatabaseServer } from "@/lib/runtime/installation/open-database";
import { nzProtocols } from "@/sandbox/setup/protocol";
import { say } from "./progress";

const HANDOVER_TRIES = 20;
const WATCH_MS = 100;

export interface Service {
  config: Config;
  log: Log;
  lifetime: Lifetime;
}

/** A part ended by itself, and the rest were stopped so that a supervisor can start them all again. */
export class PartStopped extends Problem {}

export const protocolOption = (): Option =>
  new Option("--protocol <protocol>", "how a new sandbox serves .nz (default: srs)").choices(nzProtocols);

/** Runs `start`, and keeps what it started going until told to stop. */
export async function serve(start: (service: Service) => Promise<void>, { holdFolder = true } = {}): Promise<void> {
  const config = readConfig();
  // Routine lines would bury the progress of a start, so they wait until it is over.
  const log = createLog("rehita", config.logLevel === "info" ? "warn" : config.logLevel);
  const lifetime = new Lifetime(log);
  const watch = followNpm(lifetime);
  try {
    if (holdFolder) {
      await lifetime.start(
        () => takeFolder(config.dataDir),
        (release) => release(),
      );
    }
    await start({ config, log, lifetime });
    log.level = config.logLevel;
    await lifetime.ended();
  } catch (error) {
    if (!lifetime.interrupted) throw error;
    say("Stopping…");
  } finally {
    clearInterval(watch);
    await lifetime.close();
  }
}

/** Returns the address of the portal's database. */
export async function startDatabase({ config, lifetime }: Service): Promise<string> {
  say(config.databaseUrl ? "Connecting to PostgreSQL…" : "Starting PostgreSQL…");
  const { url, lost } = await lifetime.start(
    () => openDatabaseServer(config),
    (server) => server.close(),
  );
  void lost?.then(() => lifetime.fail(new PartStopped("PostgreSQL stopped unexpectedly. Start Rehita again.")));
  return url;
}

/** Keeps a restore away, and stops the command if a newer release migrates the database under it. */
export async function attend({ log, lifetime }: Service, databaseUrl: string): Promise<void> {
  const { outdated } = await lifetime.start(
    () => attendDatabase(databaseUrl, log),
    (attendance) => attendance.leave(),
  );
  void outdated.then(lifetime.fail);
}

/** Waits a moment, since in a restart the last holder may still be on its way out. */
async function takeFolder(dataDir: string): Promise<() => void> {
  for (let tries = 1; ; tries++) {
    try {
      return lockDataFolder(dataDir);
    } catch (error) {
      if (!(error instanceof FolderInUse) || tries === HANDOVER_TRIES) throw error;
      await pause(WATCH_MS);
    }
  }
}

/** Whoever kills `npm start` or `npx rehita` means to stop us, but the signal may never be passed on. */
function followNpm(lifetime: Lifetime): NodeJS.Timeout | undefined {
  if (!["start", "dev", "npx"].includes(process.env.npm_lifecycle_event ?? "")) return undefined;
  const parent = process.ppid;
  return setInterval(() => process.ppid === parent || lifetime.interrupt(), WATCH_MS);
}
