import { join } from "node:path";
import type { Command } from "commander";
import { readFolderMode, requireMode } from "@/lib/installation/data-folder";
import { ensureSandboxDatabase } from "@/lib/installation/open-database";
import { startSandbox } from "@/sandbox/start-sandbox";
import { say } from "./progress";
import { protocolOption, serve, type Service, startDatabase } from "./serve";

export function addSandboxCommand(program: Command): void {
  program
    .command("sandbox")
    .description("run the sandbox registry alone, to try a client against")
    .addOption(protocolOption())
    .action(() =>
      serve(async (service) => {
        const { dataDir } = service.config;
        requireMode(dataDir, readFolderMode(dataDir), "sandbox");
        const url = await runSandbox(service, await startDatabase(service));
        say(`\nThe sandbox registry is ready at ${url}`);
        say(`Its accounts and keys are listed in ${join(dataDir, "sandbox", "connections.json")}`);
        say("Press Ctrl-C to stop.\n");
      }),
    );
}

/** Returns the address of its SRS. */
export async function runSandbox({ config, log, lifetime }: Service, portalDatabaseUrl: string): Promise<string> {
  say("Starting the sandbox registry…");
  const databaseUrl = await ensureSandboxDatabase(portalDatabaseUrl);
  const { connections } = await lifetime.start(
    () => startSandbox({ folder: join(config.dataDir, "sandbox"), databaseUrl, log: log.child({ part: "sandbox" }) }),
    (sandbox) => sandbox.stop(),
  );
  return connections.srs.url;
}
