import { randomBytes } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import { isNoSpace } from "@/lib/platform/disk";
import { tryLock } from "@/lib/platform/lock-file";
import {
  type ClusterOptions,
  findServer,
  haltServer,
  LaunchFailure,
  launchServer,
  passwordFile,
  POLL_MS,
  type Server,
  SUPERUSER,
} from "./cluster";
import { connect } from "./connect";

const IN_USE_LOCK = 64_001;
const LAUNCH_TRIES = 8;

export interface Postgres {
  /** The server's own `postgres` database. */
  url: string;
  /** Settles if the server goes away while it is in use. */
  lost: Promise<void>;
  /** Stops the server, unless another process still uses it. */
  stop(): Promise<void>;
}

/**
 * Starts the embedded PostgreSQL in a folder, or joins the one running there.
 * Each user holds a shared lock in the server and the last to leave stops it, so one left by a crash is adopted.
 */
export async function startPostgres(options: ClusterOptions): Promise<Postgres> {
  const { folder } = options;
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  return inTurn(folder, async () => {
    if (!existsSync(join(folder, "cluster"))) {
      writeFileSync(passwordFile(folder), randomBytes(24).toString("hex"), { mode: 0o600, flush: true });
    }
    const server = await findOrLaunch(options);
    const password = readFileSync(passwordFile(folder), "utf8").trim();
    const url = `postgres://${SUPERUSER}:${password}@127.0.0.1:${server.port}/postgres`;
    const client = await connect(url);
    await client.query("SELECT pg_advisory_lock_shared($1)", [IN_USE_LOCK]);
    let leaving = false;
    return {
      url,
      lost: new Promise((resolve) => client.on("end", () => leaving || resolve())),
      stop: () =>
        inTurn(folder, async () => {
          leaving = true;
          const last = await client
            .query<{ last: boolean }>("SELECT pg_try_advisory_lock($1) AS last", [IN_USE_LOCK])
            .then(
              ({ rows }) => rows[0]?.last,
              () => true,
            );
          await client.end();
          if (last && findServer(folder)?.pid === server.pid) await haltServer(server);
        }),
    };
  });
}

async function findOrLaunch(options: ClusterOptions): Promise<Server> {
  for (let tries = 0; ;) {
    const server = findServer(options.folder);
    if (server?.ready) return server;
    if (server) {
      await pause(POLL_MS);
      continue;
    }
    try {
      await launchServer(options);
    } catch (error) {
      if (!(error instanceof LaunchFailure) || ++tries === LAUNCH_TRIES) throw error;
      await pause(tries * 200);
    }
  }
}

async function inTurn<T>(folder: string, work: () => Promise<T>): Promise<T> {
  for (;;) {
    let lock;
    try {
      lock = tryLock(`${folder}.lock`);
    } catch (error) {
      // A full disk has no room for the lock, and that is when a running server must be backed up elsewhere, or stopped.
      if (isNoSpace(error) && findServer(folder)?.ready) return work();
      throw error;
    }
    if ("release" in lock) return work().finally(lock.release);
    await pause(POLL_MS);
  }
}
