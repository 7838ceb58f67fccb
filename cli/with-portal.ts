import { createDataFolder } from "@/lib/installation/data-folder";
import { prepareInstallation } from "@/lib/installation/prepare-installation";
import { closePortal, openPortal, type Portal } from "@/lib/portal";
import { attend } from "./start/serve";
import { reachDatabase, requireDatabase, withService } from "./with-database";

/** Runs a command against the portal's data. It uses the embedded database if it is running, or starts and stops it. */
export function withPortal<T>(
  { newFolder }: { newFolder: "live" | "refuse" },
  work: (portal: Portal) => Promise<T>,
): Promise<T> {
  return withService(async (service) => {
    const { config, log, lifetime } = service;
    if (newFolder === "refuse") requireDatabase(config);
    createDataFolder(config.dataDir);
    const databaseUrl = await reachDatabase(service);
    await attend(service, databaseUrl);
    await prepareInstallation(config, databaseUrl, { newFolder });
    const portal = await lifetime.start(() => openPortal({ config, databaseUrl, log }), closePortal);
    return Promise.race([work(portal), lifetime.ended()]);
  });
}
