import { join } from "node:path";
import type { Config } from "@/lib/platform/config";
import { databaseName, withDatabaseName } from "@/lib/platform/postgres/connect";
import { ensureDatabase } from "@/lib/platform/postgres/ensure-database";
import { startPostgres } from "@/lib/platform/postgres/start-postgres";

export interface DatabaseServer {
  /** The portal's database, which may not exist yet. */
  url: string;
  /** Settles if the embedded server goes away. Another server's clients reconnect by themselves. */
  lost?: Promise<void>;
  close(): Promise<void>;
}

export const postgresFolder = (config: Config): string => join(config.dataDir, "postgres");

export async function openDatabaseServer(config: Config): Promise<DatabaseServer> {
  if (config.databaseUrl) return { url: config.databaseUrl, close: async () => undefined };
  const { url, lost, stop } = await startPostgres({ folder: postgresFolder(config) });
  return { url: withDatabaseName(url, "rehita"), lost, close: stop };
}

/** The sandbox's database is a second one on the portal's server. Returns its address. */
export async function ensureSandboxDatabase(portalUrl: string): Promise<string> {
  const url = withDatabaseName(portalUrl, `${databaseName(portalUrl)}_sandbox`);
  await ensureDatabase(url);
  return url;
}
