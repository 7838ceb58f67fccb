import { type ChildProcess, execFileSync, spawn, spawnSync, type SpawnOptions } from "node:child_process";
import { randomInt } from "node:crypto";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { packageRoot } from "@/lib/platform/package-root";
import { tryPort } from "@/lib/platform/ports";
import { findServer } from "@/lib/platform/postgres/cluster";
import { withDatabaseName } from "@/lib/platform/postgres/connect";
import { findProcess } from "@/lib/platform/processes";
import { until } from "./until";

export type Settings = Record<string, string | undefined>;

export interface LaunchOptions extends Pick<SpawnOptions, "cwd" | "uid" | "gid"> {
  /** What stands for `rehita`. */
  command?: string[];
  env?: Settings;
  /** Its standard input. */
  input?: string | Buffer;
}

/** The developer's own settings must never lead a test to real data. */
export function cleanEnvironment(): NodeJS.ProcessEnv {
  const ours =
    /^(REHITA_(?!POSTGRES_BIN$)|npm_|(DATABASE|SMTP)_URL(_FILE)?$|HOST$|PORT$|NODE_ENV$|NODE_OPTIONS$|FORCE_COLOR$|INIT_CWD$)/;
  return Object.fromEntries(Object.entries(process.env).filter(([name]) => !ours.test(name))) as NodeJS.ProcessEnv;
}

/** Node, tuned as `npm test` has it. The bench and the soak are not run that way, so they get Node as users do. */
export const testNode = [process.execPath, ...(process.env.REHITA_TEST_NODE_FLAGS?.split(" ") ?? [])];

/**
 * A free port for a server that will start later, or start again. It is below those that the system hands out, any of
 * which another test's sandbox or database could be given meanwhile.
 */
export async function sparePort(): Promise<number> {
  for (let tries = 1; ; tries++) {
    try {
      return await tryPort(randomInt(12_000, 32_000));
    } catch (error) {
      if (tries === 20) throw error;
    }
  }
}

/** One run of the rehita command. */
export class Run {
  readonly child: ChildProcess;
  readonly exited: Promise<number | null>;
  stdout = "";
  stderr = "";

  constructor(args: string[], { command, env, input, ...options }: LaunchOptions) {
    // A test that sets Node's options itself is measuring memory, which the tuning would add to.
    const node = env?.NODE_OPTIONS ? [process.execPath] : testNode;
    const [program, ...rest] = command ?? [...node, join(packageRoot(), "testing/run-built.js")];
    this.child = spawn(program!, [...rest, ...args], {
      ...options,
      // With this, rehita stops by itself if the test runner dies.
      env: { ...cleanEnvironment(), npm_lifecycle_event: "start", ...env },
      stdio: [input ? "pipe" : "ignore", "pipe", "pipe"],
      detached: true,
    });
    this.child.stdin?.end(input);
    this.child.stdout!.setEncoding("utf8").on("data", (text) => (this.stdout += text));
    this.child.stderr!.setEncoding("utf8").on("data", (text) => (this.stderr += text));
    this.exited = once(this.child, "close").then(() => this.child.exitCode);
  }

  get running(): boolean {
    return this.child.exitCode === null && this.child.signalCode === null;
  }

  async waitFor(text: string): Promise<void> {
    await until(() => this.stdout.includes(text) || !this.running, `"${text}"`, 15 * 60_000);
    if (!this.stdout.includes(text)) throw new Error(`rehita ended before "${text}":\n${this.stdout}${this.stderr}`);
  }
}

/** A portal on a data folder, which can be stopped, killed and started again at the same address. */
export class PortalProcess {
  run!: Run;

  private constructor(
    readonly dataDir: string,
    readonly port: number,
    readonly options: LaunchOptions,
  ) {}

  /** Not yet started. */
  static async on(dataDir: string, options: LaunchOptions = {}): Promise<PortalProcess> {
    return new PortalProcess(dataDir, await sparePort(), options);
  }

  get url(): string {
    return `http://127.0.0.1:${this.port}`;
  }

  /** Runs any command with this portal's settings. */
  command(args: string[], env: Settings = {}): Run {
    const settings = { REHITA_DATA_DIR: this.dataDir, PORT: String(this.port), ...this.options.env, ...env };
    return new Run(args, { ...this.options, env: settings });
  }

  async start(args = ["start"], env: Settings = {}): Promise<void> {
    this.run = this.command(args, env);
    await this.run.waitFor("Press Ctrl-C to stop.");
  }

  /** Returns the exit status. */
  async stop(): Promise<number | null> {
    this.run.child.kill("SIGTERM");
    return this.run.exited;
  }

  /** Every process of the portal: the launcher and all below it, and PostgreSQL's. */
  processes(): number[] {
    const table = spawnSync("ps", ["-A", "-o", "pid=,ppid="], { encoding: "utf8" })
      .stdout.trim()
      .split("\n")
      .map((line) => line.trim().split(/\s+/).map(Number));
    const roots = [this.run?.running ? this.run.child.pid : undefined, findServer(join(this.dataDir, "postgres"))?.pid];
    const found = new Set(roots.filter((pid) => pid !== undefined));
    for (const parent of found) for (const [pid, ppid] of table) if (ppid === parent) found.add(pid!);
    return [...found];
  }

  /** kill -9: of the launcher alone, or of everything, the database included, as in a power cut. */
  async kill(what: "launcher" | "everything" = "everything"): Promise<void> {
    const victims = what === "everything" ? this.processes() : [this.run.child.pid!];
    for (const pid of victims) {
      try {
        process.kill(pid, "SIGKILL");
      } catch {
        // It followed the ones before it.
      }
    }
    await until(() => !victims.some(findProcess), "the killed processes to end");
  }

  /** Leaves nothing running, whatever state the test left it in. */
  async dispose(): Promise<void> {
    if (this.run?.running) await this.stop();
    await this.kill();
  }
}

/** The address of the database of a portal that is running on an embedded PostgreSQL. */
export function databaseUrlOf(dataDir: string, name: "rehita" | "rehita_sandbox" = "rehita"): string {
  const password = readFileSync(join(dataDir, "postgres/password"), "utf8");
  const { port } = findServer(join(dataDir, "postgres"))!;
  return withDatabaseName(`postgres://rehita:${password}@127.0.0.1:${port}`, name);
}

/** With its owners and permissions, which PostgreSQL checks. */
export function copyDataFolder(from: string, to: string): void {
  execFileSync("cp", ["-Rp", from, to], { stdio: "inherit" });
}
