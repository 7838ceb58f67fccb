import { join } from "node:path";
import type { Lifetime } from "@/cli/lifetime";
import { Run, type Settings } from "@/testing/portal-process";
import { DatabaseServer, steadyPort } from "./database";
import { Part } from "./part";
import type { ZoneName } from "./plan";
import { SoakRegistry } from "./registry";
import { TIMEOUT_SECONDS } from "./wire";

/** Everything that a run starts. The portal is a live one, set up by the commands that a registrar would use. */
export interface Rig {
  registry: SoakRegistry;
  database: DatabaseServer;
  /** The settings that the portal's processes share. */
  env: Settings & { DATABASE_URL: string };
  webs: Part[];
  workers: Part[];
  token: string;
}

/** Runs a command to its end, and gives its output. Exit status 1, for differences found, is left to the caller. */
export async function rehita(env: Settings, ...args: string[]): Promise<string> {
  const run = new Run(args, { env });
  const status = await run.exited;
  if (status === 0 || status === 1) return run.stdout;
  throw new Error(`rehita ${args[0]} ended with status ${status}.\n${run.stdout}${run.stderr}`);
}

function connectionFlags({ connections: { srs, epp }, ports, keys }: SoakRegistry, zone: ZoneName): string[] {
  const { id, clientCertificate, clientKey } = epp.accounts.registrar;
  const url = Object.assign(new URL(srs.url), { port: ports.srs }).href;
  const flags = {
    ...{ zone, certificate: keys.authority, timeout: TIMEOUT_SECONDS, "requests-per-second": 2_000 },
    ...(zone === "nz"
      ? { url, "registrar-id": srs.accounts.registrar.id, sign: srs.accounts.registrar.sign, verify: srs.verify }
      : {
          host: "127.0.0.1",
          port: ports.epp,
          user: id,
          "client-certificate": clientCertificate,
          "client-key": clientKey,
        }),
  };
  return [zone === "nz" ? "srs" : "epp", ...Object.entries(flags).map(([flag, value]) => `--${flag}=${value}`)];
}

export async function startRig(lifetime: Lifetime, folder: string, seed: number, zones: ZoneName[]): Promise<Rig> {
  const database = await lifetime.start(
    () => DatabaseServer.start(join(folder, "portal-postgres"), true),
    (server) => server.crash(),
  );
  const registry = await SoakRegistry.start(lifetime, folder, seed);
  const env = {
    REHITA_DATA_DIR: join(folder, "portal"),
    DATABASE_URL: database.urlOf("portal"),
    REHITA_LOG_LEVEL: "warn",
  };
  const REHITA_EPP_PASSWORD = registry.connections.epp.accounts.registrar.password;
  for (const zone of zones)
    await rehita({ ...env, REHITA_EPP_PASSWORD }, "registry", "add", ...connectionFlags(registry, zone));

  const partOf = (command: string, number: number, more?: Settings): Promise<Part> =>
    lifetime.start(
      () => new Part(command, { ...env, ...more }, join(folder, `${command}-${number}.log`)),
      (part) => part.stop(),
    );
  const webs = await Promise.all(
    [1, 2].map(async (number) => partOf("web", number, { PORT: String(await steadyPort()) })),
  );
  const workers = await Promise.all([1, 2].map((number) => partOf("worker", number)));
  const [token] = await Promise.all([
    rehita(env, "token", "create", "--role=staff", "--name=Soak", "--rate=100000"),
    ...[...webs, ...workers].map((part) => part.start()),
  ]);
  return { registry, database, env, webs, workers, token: token.trim() };
}
