import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { closeSync, existsSync, openSync, readdirSync, readFileSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import { promisify } from "node:util";
import { readPostgresBin } from "@/lib/platform/config";
import { tryPort } from "@/lib/platform/ports";
import { Problem } from "@/lib/platform/problem";
import { findProcess } from "@/lib/platform/processes";
import { findBuilds, POSTGRES_MAJOR } from "./binaries";
import { type Disguise, dropRoot, type Invoke } from "./drop-root";

export const SUPERUSER = "rehita";
export const POLL_MS = 25;

export interface ClusterOptions {
  /** Holds the cluster, its password and its log. */
  folder: string;
  /** False skips fsync, for data that may be lost. */
  durable?: boolean;
  disguises?: Disguise[];
  /** The folder of PostgreSQL's programs, in place of REHITA_POSTGRES_BIN. */
  bin?: string;
  /** Any free one by default. */
  port?: number;
}

export interface Server {
  pid: number;
  port: number;
  ready: boolean;
}

export const passwordFile = (folder: string): string => join(folder, "password");
const clusterFolder = (folder: string): string => join(folder, "cluster");
const pidFile = (folder: string): string => join(clusterFolder(folder), "postmaster.pid");

export function findServer(folder: string): Server | undefined {
  let lines: string[];
  try {
    lines = readFileSync(pidFile(folder), "utf8").split("\n");
  } catch {
    return undefined;
  }
  const pid = Number(lines[0]);
  if (!findProcess(pid)?.command.endsWith("postgres")) return undefined;
  return { pid, port: Number(lines[3]), ready: lines[7]?.trim() === "ready" };
}

/** Makes the cluster if need be, and waits until its server is ready. The caller sees that none is running. */
export async function launchServer({ folder, durable = true, disguises, bin, port }: ClusterOptions): Promise<void> {
  const { binaries, invoke } = dropRoot(folder, findBuilds(bin ?? readPostgresBin(), join(folder, "lib")), disguises);
  const cluster = clusterFolder(folder);
  if (!existsSync(cluster)) await createCluster(folder, invoke, binaries.initdb, durable);
  const major = readFileSync(join(cluster, "PG_VERSION"), "utf8").trim();
  if (major !== POSTGRES_MAJOR) {
    throw new Problem(`${cluster} was made by PostgreSQL ${major}, and this Rehita needs ${POSTGRES_MAJOR}.`);
  }

  // PostgreSQL would trust a stale file whose process id is a zombie's, or has gone to another program.
  rmSync(pidFile(folder), { force: true });
  const settings = {
    port: port ?? (await tryPort(0)),
    listen_addresses: "127.0.0.1",
    unix_socket_directories: "",
    max_connections: 200,
    // A failed statement's values may be secrets.
    log_error_verbosity: "terse",
    log_min_error_statement: "panic",
    log_checkpoints: "off",
    // A container's /dev/shm is often too small for parallel queries.
    dynamic_shared_memory_type: "mmap",
    // Only some builds can compile a query, which takes longer than ours take to run.
    jit: "off",
    ...(durable ? {} : { fsync: "off", synchronous_commit: "off", full_page_writes: "off" }),
  };
  const flags = Object.entries(settings).flatMap(([name, value]) => ["-c", `${name}=${value}`]);
  const [command, args, options] = invoke(binaries.postgres, "-D", cluster, ...flags);
  const logFile = join(folder, "server.log");
  const log = openSync(logFile, "a", 0o600);
  // Detached, so that Ctrl-C does not take the database from writes that are still finishing.
  const child = spawn(command, args, { ...options, detached: true, stdio: ["ignore", log, log] });
  closeSync(log);
  await once(child, "spawn");
  child.unref();
  while (!findServer(folder)?.ready) {
    if (child.exitCode !== null || child.signalCode !== null) {
      const complaint = lastComplaint(readFileSync(logFile, "utf8"));
      throw new LaunchFailure(`PostgreSQL did not start: ${complaint} (see ${logFile}).`);
    }
    await pause(POLL_MS);
  }
}

/** Worth another try: the port was taken meanwhile, or a killed server's processes have yet to end. */
export class LaunchFailure extends Problem {}

export async function haltServer({ pid }: Server): Promise<void> {
  if (findProcess(pid)) process.kill(pid, "SIGINT");
  while (findProcess(pid)) await pause(POLL_MS);
}

async function createCluster(folder: string, invoke: Invoke, initdb: string, durable: boolean): Promise<void> {
  // Made aside and then renamed, so that a cluster is either whole or absent.
  for (const name of readdirSync(folder).filter((entry) => entry.startsWith("draft-"))) {
    rmSync(join(folder, name), { recursive: true, force: true, maxRetries: 10 });
  }
  const draft = join(folder, `draft-${process.pid}`);
  const flags = ["--encoding=UTF8", "--locale=C", "--auth=scram-sha-256", `--username=${SUPERUSER}`];
  try {
    await promisify(execFile)(
      ...invoke(initdb, "-D", draft, `--pwfile=${passwordFile(folder)}`, ...flags, ...(durable ? [] : ["--no-sync"])),
    );
    renameSync(draft, clusterFolder(folder));
  } catch (cause) {
    throw new Problem(`PostgreSQL could not be set up in ${folder}: ${lastComplaint((cause as Error).message)}`, {
      cause,
    });
  } finally {
    rmSync(draft, { recursive: true, force: true });
  }
}

function lastComplaint(output: string): string {
  const lines = output.trim().split("\n").slice(-10);
  return lines.findLast((line) => /FATAL|PANIC|error/.test(line)) ?? lines.at(-1) ?? "";
}
