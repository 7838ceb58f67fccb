import { existsSync } from "node:fs";
import type { Command } from "commander";
import { startPortal } from "@/cli/with-portal";
import { startWorker } from "@/cli/worker";
import { ensureFirstAccounts } from "@/lib/office/access/ensure-first-accounts";
import { localUrl } from "@/lib/platform/config";
import { Problem } from "@/lib/platform/problem";
import { sandboxFolder } from "@/lib/runtime/installation/open-database";
import { prepareInstallation } from "@/lib/runtime/installation/prepare-installation";
import { closePortal, openPortal } from "@/lib/runtime/open-portal";
import { requireFreePort } from "./address";
import { startWebBuild } from "./build-web";
import { launchWebServer } from "./launch-web-server";
import { say } from "./progress";
import { type Checkout, howToSignIn } from "./run-portal";
import { attend, serve, type Service } from "./serve";

export function addPartCommands(program: Command, checkout: Checkout): void {
  program
    .command("web")
    .description("serve the screens and the API alone; any number can share a DATABASE_URL")
    .action(() => serve((service) => runWeb(service, checkout), { holdFolder: false }));
  program
    .command("worker")
    .description("do the background work alone; any number can share a DATABASE_URL")
    .action(() => serve(runWorker, { holdFolder: false }));
}

/** Returns the address of the portal's database, which is then up to date. */
async function joinPortal(service: Service): Promise<string> {
  const { config } = service;
  const { databaseUrl } = config;
  if (!databaseUrl) {
    throw new Problem("Set DATABASE_URL to the database that the processes share, or run `rehita start` instead.");
  }
  say("Connecting to PostgreSQL…");
  await attend(service, databaseUrl);
  const mode = await prepareInstallation(config, databaseUrl, { newFolder: "live", markFolder: false });
  if (mode === "sandbox" && !existsSync(sandboxFolder(config))) {
    throw new Problem("This database is a sandbox's. Set REHITA_DATA_DIR to the folder that `rehita start` runs on.");
  }
  return databaseUrl;
}

async function runWeb(service: Service, checkout: Checkout): Promise<void> {
  const { config, log, lifetime } = service;
  await requireFreePort(config);
  const databaseUrl = await joinPortal(service);
  const built = checkout.webBuilder && (await startWebBuild(service, checkout.webBuilder));
  await built?.();

  lifetime.throwIfEnded();
  const portal = openPortal({ config, databaseUrl, log });
  const accounts = await ensureFirstAccounts(portal).finally(() => closePortal(portal));
  if (accounts.created) say(howToSignIn(accounts));
  await launchWebServer(service, databaseUrl, checkout.dev ?? false);
  say(`The web server is ready at ${localUrl(config)}\nPress Ctrl-C to stop.`);
}

async function runWorker(service: Service): Promise<void> {
  const portal = await startPortal(service, await joinPortal(service));
  await service.lifetime.start(
    () => startWorker(portal),
    (worker) => worker.stop(),
  );
  say("The worker is running.\nPress Ctrl-C to stop.");
}
