import { appendFileSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { Lifetime } from "@/cli/lifetime";
import { readConfig } from "@/lib/platform/config";
import { createLog } from "@/lib/platform/log";
import { withConnection } from "@/lib/platform/postgres/connect";
import type { SrsClient } from "@/lib/registry/protocols/srs";
import type { Portal } from "@/lib/registry/operations/portal";
import { closePortal, openPortal } from "@/lib/runtime/open-portal";
import type { Connections } from "@/sandbox/start-sandbox";
import { DatabaseServer } from "@/soak/database";
import { rehita } from "@/soak/rig";
import { Run, type Settings } from "@/testing/portal-process";
import { clientOf, controlOf, copyCachedKeys } from "@/testing/sandbox";

/** A live portal with a database of its own, connected to the rig's registry. */
export interface Site {
  env: Settings & { DATABASE_URL: string };
  portal: Portal;
  connectionId: string;
}

export async function sql(url: string, text: string, values: unknown[] = []): Promise<void> {
  await withConnection(url, (client) => client.query(text, values));
}

export async function stopRun(run: Run): Promise<void> {
  run.child.kill();
  await run.exited;
}

/** What one part of the bench runs on. The portals' PostgreSQL is durable, as a registrar's would be. */
export class Rig {
  connections!: Connections;
  client!: SrsClient;
  registryUrl!: string;
  #portals!: DatabaseServer;
  #sites = 0;

  private constructor(
    readonly lifetime: Lifetime,
    readonly folder: string,
    private readonly scale: number,
  ) {}

  static async start(lifetime: Lifetime, folder: string, scale: number): Promise<Rig> {
    const rig = new Rig(lifetime, folder, scale);
    const server = (name: string, durable: boolean): Promise<DatabaseServer> =>
      lifetime.start(
        () => DatabaseServer.start(join(folder, name), durable),
        (started) => started.crash(),
      );
    rig.#portals = await server("portal-postgres", true);
    const registry = await server("registry-postgres", false);
    rig.registryUrl = registry.urlOf("registry_sandbox");
    await copyCachedKeys(join(folder, "registry/sandbox"));
    const env = { REHITA_DATA_DIR: join(folder, "registry"), DATABASE_URL: registry.urlOf("registry") };
    await rig.serve("sandbox", { ...env, REHITA_LOG_LEVEL: "warn" });
    rig.connections = JSON.parse(
      readFileSync(join(folder, "registry/sandbox/connections.json"), "utf8"),
    ) as Connections;
    await controlOf(rig.connections)("PUT", "/rate-limit", { enabled: false });
    rig.client = await lifetime.start(
      () => clientOf(rig.connections, "registrar"),
      (client) => client.close(),
    );
    return rig;
  }

  /** A size of the full bench, at this run's scale. */
  size(full: number): number {
    return Math.max(1, Math.round(full * this.scale));
  }

  /** Starts a command that runs until it is stopped, which the end of this part does at the latest. */
  async launch(args: string[], env: Settings): Promise<Run> {
    const run = await this.lifetime.start(() => new Run(args, { env }), stopRun);
    run.child.stderr?.on("data", (text: string) => appendFileSync(join(this.folder, `${args[0]}.log`), text));
    return run;
  }

  async serve(command: "sandbox" | "web" | "worker", env: Settings): Promise<Run> {
    const run = await this.launch([command], env);
    await run.waitFor("Press Ctrl-C to stop.");
    return run;
  }

  async newSite(log = createLog("bench", "warn")): Promise<Site> {
    const name = `portal${++this.#sites}`;
    const env = {
      REHITA_DATA_DIR: join(this.folder, name),
      DATABASE_URL: this.#portals.urlOf(name),
      REHITA_LOG_LEVEL: "warn",
    };
    const { url, certificate, verify, accounts } = this.connections.srs;
    const { id, sign } = accounts.registrar;
    const flags = { zone: "nz", url, certificate, verify, sign, "registrar-id": id, "requests-per-second": 2_000 };
    await rehita(env, "registry", "add", "srs", ...Object.entries(flags).map(([flag, value]) => `--${flag}=${value}`));
    const portal = await this.lifetime.start(
      () => openPortal({ config: readConfig(env), databaseUrl: env.DATABASE_URL, log }),
      closePortal,
    );
    return { env, portal, connectionId: (await portal.db.connection.findFirstOrThrow()).id };
  }
}
