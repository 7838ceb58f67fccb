import type pg from "pg";
import { type Clock, createClock } from "./clock";
import type { Config } from "./config";
import { createDatabase, createPool, type Database } from "./database";
import { type Disk, watchDisk } from "./disk";
import { holdMasterKey } from "./hold-master-key";
import type { Log } from "./log";
import { loadSecrets, type Secrets } from "./secrets";

export interface Platform {
  config: Config;
  db: Database;
  /** The connections under `db`, for libraries that speak to PostgreSQL themselves. */
  pool: pg.Pool;
  secrets: Secrets;
  clock: Clock;
  disk: Disk;
  log: Log;
}

export interface PlatformOptions {
  config: Config;
  /** A database that is running and migrated. */
  databaseUrl: string;
  log: Log;
  realTime?: () => Date;
}

export function openPlatform({ config, databaseUrl, log, realTime }: PlatformOptions): Platform {
  const secrets = loadSecrets(config.masterKeyFile);
  const pool = createPool(databaseUrl, log, (client) => holdMasterKey(client, secrets.keyId));
  const db = createDatabase(pool);
  const clock = createClock(db, realTime);
  return { config, db, pool, secrets, clock, disk: watchDisk(config, pool, clock), log };
}

export async function closePlatform({ db, pool }: Platform): Promise<void> {
  await db.$disconnect();
  await pool.end();
}
