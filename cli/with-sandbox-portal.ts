import { Problem } from "@/lib/platform/problem";
import type { Portal } from "@/lib/registry/operations/portal";
import { FolderInUse, readFolderMode } from "@/lib/runtime/installation/data-folder";
import { connectSandbox } from "@/lib/runtime/sandbox/connect-sandbox";
import { whileShowing } from "./start/progress";
import { startSandboxOf } from "./start/run-sandbox";
import type { Service } from "./start/serve";
import { holdFolder, requireDatabase, withService } from "./with-database";
import { joinDatabase, startPortal } from "./with-portal";

const onlySandboxes = (): Problem => new Problem("This portal is live, and that command is only for a sandbox.");

/** Runs a command that needs the sandbox registry too. It uses the one that is running, or starts and stops it. */
export function withSandboxPortal<T>(work: (portal: Portal, signal: AbortSignal) => Promise<T>): Promise<T> {
  return withService(async (service) => {
    const { config, lifetime } = service;
    if (readFolderMode(config.dataDir) === "live") throw onlySandboxes();
    requireDatabase(config);
    const isAlone = await takeFolderIfFree(service);
    const { databaseUrl, mode } = await joinDatabase(service, "refuse");
    if (mode === "live") throw onlySandboxes();
    if (isAlone) await whileShowing("Starting the sandbox registry…", () => startSandboxOf(service, databaseUrl));
    const portal = await startPortal(service, databaseUrl);
    if (!(await portal.db.installation.findFirstOrThrow()).sampleLoaded) {
      throw new Problem("This sandbox is still loading its sample data. Let `rehita start` finish that first.");
    }
    if (isAlone) await connectSandbox(portal);
    return Promise.race([work(portal, lifetime.signal), lifetime.ended()]);
  });
}

async function takeFolderIfFree(service: Service): Promise<boolean> {
  try {
    await holdFolder(service);
    return true;
  } catch (error) {
    if (error instanceof FolderInUse) return false;
    throw error;
  }
}
