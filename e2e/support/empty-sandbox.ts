import { readConfig } from "@/lib/platform/config";
import { withConnection } from "@/lib/platform/postgres/connect";
import { createDataFolder } from "@/lib/runtime/installation/data-folder";
import { openDatabaseServer } from "@/lib/runtime/installation/open-database";
import { prepareInstallation } from "@/lib/runtime/installation/prepare-installation";
import type { PortalProcess } from "@/testing/portal-process";

/** Starts a new sandbox portal with no sample year, which takes longer to live through than most tests take to run. */
export async function startEmptySandbox(portal: PortalProcess, ...flags: string[]): Promise<void> {
  const config = readConfig({ REHITA_DATA_DIR: portal.dataDir });
  createDataFolder(config.dataDir);
  const server = await openDatabaseServer(config);
  try {
    await prepareInstallation(config, server.url, { newFolder: "sandbox" });
    await withConnection(server.url, (client) => client.query('UPDATE "Installation" SET "sampleLoaded" = true'));
    await portal.start(["start", ...flags]);
  } finally {
    await server.close();
  }
}
