import { existsSync } from "node:fs";
import { createDataFolder } from "@/lib/installation/data-folder";
import { openDatabaseServer, postgresFolder } from "@/lib/installation/open-database";
import { notSetUp, prepareInstallation } from "@/lib/installation/prepare-installation";
import { readConfig } from "@/lib/platform/config";
import { createLog } from "@/lib/platform/log";
import { closePortal, openPortal, type Portal } from "@/lib/portal";
import { Lifetime } from "./lifetime";
import { attend } from "./start/serve";

/** Runs a command against the portal's data. It uses the embedded database if it is running, or starts and stops it. */
export async function withPortal<T>(
  { newFolder }: { newFolder: "live" | "refuse" },
  work: (portal: Portal) => Promise<T>,
): Promise<T> {
  const config = readConfig();
  if (newFolder === "refuse" && !config.databaseUrl && !existsSync(postgresFolder(config))) throw notSetUp(config);
  createDataFolder(config.dataDir);
  const log = createLog("rehita", config.logLevel);
  const lifetime = new Lifetime(log);
  try {
    const server = await lifetime.start(
      () => openDatabaseServer(config),
      (started) => started.close(),
    );
    await attend({ config, log, lifetime }, server.url);
    await prepareInstallation(config, server.url, { newFolder });
    const portal = await lifetime.start(() => openPortal({ config, databaseUrl: server.url, log }), closePortal);
    return await Promise.race([work(portal), lifetime.ended()]);
  } finally {
    await lifetime.close();
  }
}
