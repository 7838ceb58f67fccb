// The worker alone, in a process that a test can kill. Its clock runs on from the instant given.
import { startWorker } from "@/cli/worker";
import { readConfig } from "@/lib/platform/config";
import { createLog } from "@/lib/platform/log";
import { openPortal } from "@/lib/runtime/open-portal";

const offset = Date.parse(process.argv[2]!) - Date.now();
process.once("disconnect", () => process.exit(1));
await startWorker(
  openPortal({
    config: readConfig(),
    databaseUrl: process.env.DATABASE_URL!,
    log: createLog("worker", "error"),
    realTime: () => new Date(Date.now() + offset),
  }),
);
