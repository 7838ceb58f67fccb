import "server-only";
import { readConfig } from "@/lib/platform/config";
import type { Database } from "@/lib/platform/database";
import { createLog } from "@/lib/platform/log";
import type { Portal } from "@/lib/registry/operations/portal";
import { openPortal } from "@/lib/runtime/open-portal";

// Next.js loads this module once for each of its layers and again on each hot reload. They share one pool.
const shared = globalThis as { rehitaPortal?: Portal };

export function getPortal(): Portal {
  if (!shared.rehitaPortal) {
    const config = readConfig();
    if (!config.databaseUrl) throw new Error("DATABASE_URL is not set. Start the portal with `rehita start`.");
    const log = createLog("web", config.logLevel);
    shared.rehitaPortal = openPortal({ config, databaseUrl: config.databaseUrl, log });
  }
  return shared.rehitaPortal;
}

/** Calls a module's function that only reads. Pages write no query of their own, and ESLint keeps `db` from them. */
export function fromDatabase<Args extends unknown[], Result>(
  read: (db: Database, ...args: Args) => Result,
  ...args: Args
): Result {
  return read(getPortal().db, ...args);
}
