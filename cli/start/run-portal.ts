import type { Command } from "commander";
import { startPortal } from "@/cli/with-portal";
import { startWorker } from "@/cli/worker";
import { ensureFirstAccounts } from "@/lib/office/access/ensure-first-accounts";
import { localUrl } from "@/lib/platform/config";
import { dailyBackup } from "@/lib/runtime/backups/keep-backups";
import { readFolderMode, requireMode } from "@/lib/runtime/installation/data-folder";
import { prepareInstallation } from "@/lib/runtime/installation/prepare-installation";
import { connectSandbox } from "@/lib/runtime/sandbox/connect-sandbox";
import { loadSampleData } from "@/lib/runtime/sandbox/load-sample-data";
import type { NzProtocol } from "@/sandbox/start-sandbox";
import { requireFreePort } from "./address";
import { startWebBuild } from "./build-web";
import { launchWebServer } from "./launch-web-server";
import { createCounter, say } from "./progress";
import { requireProtocol, runSandbox } from "./run-sandbox";
import { attend, protocolOption, serve, type Service, startDatabase } from "./serve";

/** What differs when Rehita runs from its source. */
export interface Checkout {
  /** Serves the screens with hot reload. */
  dev?: boolean;
  /** A script that brings the built screens up to date. */
  webBuilder?: URL;
}

export function addStartCommand(program: Command, checkout: Checkout): void {
  program
    .command("start")
    .description("run the whole portal; a new data folder becomes a sandbox")
    .option("--live", "make a new data folder live, for real registries")
    .addOption(protocolOption())
    .action(({ live = false, protocol }: { live?: boolean; protocol?: NzProtocol }) =>
      serve((service) => runPortal(service, live, checkout, protocol)),
    );
}

async function runPortal(service: Service, live: boolean, checkout: Checkout, protocol?: NzProtocol): Promise<void> {
  const { config, lifetime } = service;
  const insist = live ? "live" : undefined;
  requireMode(config.dataDir, readFolderMode(config.dataDir), insist);
  requireProtocol(config.dataDir, protocol);
  await requireFreePort(config);
  // The two slow steps of a first start, this and the sample data, run side by side.
  const built = checkout.webBuilder && (await startWebBuild(service, checkout.webBuilder));

  const databaseUrl = await startDatabase(service);
  await attend(service, databaseUrl);
  const mode = await prepareInstallation(config, databaseUrl, { newFolder: insist ?? "sandbox", insist });
  if (mode === "sandbox") await runSandbox(service, databaseUrl, protocol);
  const portal = await startPortal(service, databaseUrl);
  if (mode === "sandbox") {
    await connectSandbox(portal);
    const count = createCounter("Loading sample data");
    await loadSampleData(portal, (done, total) => {
      lifetime.throwIfEnded();
      count(done, total);
    });
  }
  await built?.();
  await lifetime.start(
    () => startWorker(portal, config.databaseUrl ? [] : [dailyBackup(databaseUrl)]),
    (worker) => worker.stop(),
  );

  // Last, so that a portal that answers is a portal that is ready.
  say("Starting the web server…");
  lifetime.throwIfEnded();
  const accounts = await ensureFirstAccounts(portal);
  let ready = false;
  try {
    await launchWebServer(service, databaseUrl, checkout.dev ?? false);
    ready = true;
    say(`\nRehita is ready at ${config.publicUrl ?? localUrl(config)}`);
    say(mode === "sandbox" ? "This is a sandbox: nothing in it is real." : "This portal is live.");
  } finally {
    // A password that was just made is shown even if the start fails, or it would be lost.
    if (ready || accounts.created?.password) say(howToSignIn(accounts));
  }
  say(`Its data is in ${config.dataDir}\nPress Ctrl-C to stop.\n`);
}

export function howToSignIn({ oneClick, created }: Awaited<ReturnType<typeof ensureFirstAccounts>>): string {
  if (created?.password) {
    return `Sign in as ${created.email} with the password ${created.password}\nKeep it safe: it is shown only this once.`;
  }
  if (created) return `Sign in as ${created.email} with the password in REHITA_ADMIN_PASSWORD.`;
  return oneClick ? "Sign in with one click, as any role." : "Sign in with your email address and password.";
}
