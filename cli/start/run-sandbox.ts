import { join } from "node:path";
import type { Command } from "commander";
import { readFolderMode, requireMode } from "@/lib/runtime/installation/data-folder";
import { ensureSandboxDatabase } from "@/lib/runtime/installation/open-database";
import { LOOPBACK } from "@/sandbox/setup/https";
import { chooseProtocol } from "@/sandbox/setup/protocol";
import { type NzProtocol, startSandbox } from "@/sandbox/start-sandbox";
import { say } from "./progress";
import { protocolOption, serve, type Service, startDatabase } from "./serve";

export function addSandboxCommand(program: Command): void {
  program
    .command("sandbox")
    .description("run the sandbox registry alone, to try a client against")
    .addOption(protocolOption())
    .action(({ protocol }: { protocol?: NzProtocol }) =>
      serve(async (service) => {
        const { dataDir } = service.config;
        requireMode(dataDir, readFolderMode(dataDir), "sandbox");
        requireProtocol(dataDir, protocol);
        const url = await runSandbox(service, await startDatabase(service), protocol);
        say(`\nThe sandbox registry is ready at ${url}`);
        say(`Its accounts and keys are listed in ${join(dataDir, "sandbox", "connections.json")}`);
        say("Press Ctrl-C to stop.\n");
      }),
    );
}

/** Refuses, before anything starts, a protocol that is not the folder's own. */
export function requireProtocol(dataDir: string, protocol: NzProtocol | undefined): void {
  chooseProtocol(join(dataDir, "sandbox"), protocol);
}

/** Returns the address at which it serves .nz. */
export function runSandbox(service: Service, portalDatabaseUrl: string, protocol?: NzProtocol): Promise<string> {
  say("Starting the sandbox registry…");
  return startSandboxOf(service, portalDatabaseUrl, protocol);
}

/** The same, without a word. */
export async function startSandboxOf(
  { config, log, lifetime }: Service,
  portalDatabaseUrl: string,
  protocol?: NzProtocol,
): Promise<string> {
  const databaseUrl = await ensureSandboxDatabase(portalDatabaseUrl);
  const { connections } = await lifetime.start(
    () =>
      startSandbox({
        folder: join(config.dataDir, "sandbox"),
        databaseUrl,
        protocol,
        log: log.child({ part: "sandbox" }),
      }),
    (sandbox) => sandbox.stop(),
  );
  return connections.epp.zones.includes("nz") ? `${LOOPBACK}:${connections.epp.port}, over EPP` : connections.srs.url;
}
