import { randomInt } from "node:crypto";
import { tryPort } from "@/lib/platform/ports";
import { type ClusterOptions, findServer } from "@/lib/platform/postgres/cluster";
import { withDatabaseName } from "@/lib/platform/postgres/connect";
import { type Postgres, startPostgres } from "@/lib/platform/postgres/start-postgres";
import { findProcess } from "@/lib/platform/processes";
import { until } from "@/testing/until";

/** A free port below those that the system hands out, so that nothing takes it while its server restarts. */
export async function steadyPort(): Promise<number> {
  return tryPort(randomInt(20_000, 32_000)).catch(steadyPort);
}

/** A PostgreSQL of the run's own, which can crash and come back at the same address. */
export class DatabaseServer {
  private constructor(
    private readonly options: ClusterOptions,
    private postgres: Postgres,
  ) {}

  static async start(folder: string, durable: boolean): Promise<DatabaseServer> {
    const options = { folder, durable, port: await steadyPort() };
    return new DatabaseServer(options, await startPostgres(options));
  }

  urlOf(name: string): string {
    return withDatabaseName(this.postgres.url, name);
  }

  /** An immediate shutdown: no checkpoint, so the next start replays its log. */
  async crash(): Promise<void> {
    const server = findServer(this.options.folder);
    if (!server) return;
    process.kill(server.pid, "SIGQUIT");
    await until(() => !findProcess(server.pid), "PostgreSQL to end");
  }

  async restart(): Promise<void> {
    this.postgres = await startPostgres(this.options);
  }
}
