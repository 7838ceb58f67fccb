import { join } from "node:path";
import type { Config } from "@/lib/platform/config";
import { packageRoot } from "@/lib/platform/package-root";
import { databaseName, withDatabaseName } from "@/lib/platform/postgres/connect";
import { ensureDatabase } from "@/lib/platform/postgres/ensure-database";
import { startPostgres } from "@/lib/platform/postgres/start-postgres";

interface DatabaseServer {
  /** The portal's database, which may not exist yet. */
  url: string;
  /** Settles if the embedded server goes away. Another server's clients reconnect by themselves. */
  lost?: Promise<void>;
  close(): Promise<void>;
}

export const postgresFolder = (config: Config): string => join(config.dataDir, "postgres");
export const sandboxFolder = (config: Config): string => join(config.dataDir, "sandbox");
export const portalMigrations = (): string => join(packageRoot(), "prisma/migrations");
export const sandboxMigrations = (): string => join(packageRoot(), "sandbox/migrations");

export async function openDatabaseServer(config: Config): Promise<DatabaseServer> {
  if (config.databaseUrl) return { url: config.databaseUrl, close: async () => undefined };
  const { url, lost, stop } = await startPostgres({ folder: postgresFolder(config) });
  return { url: withDatabaseName(url, "rehita"), lost, close: stop };
}

/** The sandbox's database is a second one on the portal's server. */
export function sandboxDatabaseUrl(portalUrl: string): string {
  return withDatabaseName(portalUrl, `${databaseName(portalUrl)}_sandbox`);
}

/** Returns its address. */
export async function ensureSandboxDatabase(portalUrl: string): Promise<string> {
  const url = sandboxDatabaseUrl(portalUrl);
  await ensureDatabase(url);
  return url;
}
