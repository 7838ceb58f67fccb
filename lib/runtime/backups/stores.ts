import type { Config } from "@/lib/platform/config";
import { sandboxDatabaseUrl, sandboxFolder } from "@/lib/runtime/installation/open-database";

/** Everywhere that a portal stores data, its master key apart. A live one has only the first. */
export interface Stores {
  portalUrl: string;
  sandboxUrl: string;
  sandboxFolder: string;
}

export function storesOf(config: Config, portalUrl: string): Stores {
  return { portalUrl, sandboxUrl: sandboxDatabaseUrl(portalUrl), sandboxFolder: sandboxFolder(config) };
}
