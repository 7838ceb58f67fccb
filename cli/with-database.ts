import { existsSync } from "node:fs";
import { type Config, readConfig } from "@/lib/platform/config";
import { createLog } from "@/lib/platform/log";
import { lockDataFolder } from "@/lib/runtime/installation/data-folder";
import { openDatabaseServer, postgresFolder } from "@/lib/runtime/installation/open-database";
import { notSetUp } from "@/lib/runtime/installation/prepare-installation";
import { Lifetime } from "./lifetime";
import { whileShowing } from "./start/progress";
import type { Service } from "./start/serve";

/** Runs a command to its end, and then stops what it started. */
export async function withService<T>(work: (service: Service) => Promise<T>): Promise<T> {
  const config = readConfig();
  const log = createLog("rehita", config.logLevel);
  const lifetime = new Lifetime(log);
  try {
    return await work({ config, log, lifetime });
  } catch (error) {
    lifetime.throwIfEnded();
    throw error;
  } finally {
    await lifetime.close();
  }
}

export function requireDatabase(config: Config): void {
  if (!config.databaseUrl && !existsSync(postgresFolder(config))) throw notSetUp(config);
}

/** Uses the embedded server if it is running, or starts it. Returns the address of the portal's database. */
export async function reachDatabase({ config, lifetime }: Service): Promise<string> {
  const server = await lifetime.start(
    () => whileShowing("Opening the database…", () => openDatabaseServer(config)),
    (started) => started.close(),
  );
  return server.url;
}

/** Holds the data folder until the command ends. Throws FolderInUse if a portal is running on it. */
export async function holdFolder({ config, lifetime }: Service): Promise<void> {
  await lifetime.start(
    () => lockDataFolder(config.dataDir),
    (release) => release(),
  );
}
