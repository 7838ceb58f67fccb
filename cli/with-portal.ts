import type { Mode } from "@/lib/platform/database";
import { createDataFolder } from "@/lib/runtime/installation/data-folder";
import { prepareInstallation } from "@/lib/runtime/installation/prepare-installation";
import type { Portal } from "@/lib/registry/operations/portal";
import { closePortal, openPortal } from "@/lib/runtime/open-portal";
import { whileShowing } from "./start/progress";
import { attend, type Service } from "./start/serve";
import { reachDatabase, requireDatabase, withService } from "./with-database";

type NewFolder = "live" | "refuse";

/** Runs a command against the portal's data. It uses the embedded database if it is running, or starts and stops it. */
export function withPortal<T>(work: (portal: Portal) => Promise<T>, newFolder: NewFolder = "refuse"): Promise<T> {
  return withService(async (service) => {
    if (newFolder === "refuse") requireDatabase(service.config);
    const { databaseUrl } = await joinDatabase(service, newFolder);
    return Promise.race([work(await startPortal(service, databaseUrl)), service.lifetime.ended()]);
  });
}

/** Reaches the portal's database, and brings it up to date. */
export async function joinDatabase(
  service: Service,
  newFolder: NewFolder,
): Promise<{ databaseUrl: string; mode: Mode }> {
  const { config } = service;
  createDataFolder(config.dataDir);
  const databaseUrl = await reachDatabase(service);
  await attend(service, databaseUrl);
  const prepare = (): Promise<Mode> => prepareInstallation(config, databaseUrl, { newFolder });
  return { databaseUrl, mode: await whileShowing("Checking the database…", prepare) };
}

export function startPortal({ config, log, lifetime }: Service, databaseUrl: string): Promise<Portal> {
  return lifetime.start(() => openPortal({ config, databaseUrl, log }), closePortal);
}
