import type { PlatformOptions } from "@/lib/platform/platform";
import { withConnection } from "@/lib/platform/postgres/connect";
import { HELD, restoreHold } from "@/lib/platform/restore-hold";
import { closePortal, openPortal } from "@/lib/runtime/open-portal";
import { checkInstallation, orFailure } from "./check-installation";
import { checkInstants } from "./check-machine";
import { checkRegistry } from "./check-registry";
import { checkMail, checkPublicAddress, checkWorker } from "./check-services";
import { type Area, type Check, checksOf } from "./checks";

const order: Area[] = [
  "machine",
  "database",
  "keys",
  "certificates",
  "clock",
  "mail",
  "connection",
  "worker",
  "backups",
];

/** Checks all that a portal depends on. It migrates nothing, and sends no mail and no write. */
export async function examine(options: PlatformOptions): Promise<Check[]> {
  const { config, databaseUrl, realTime = () => new Date() } = options;
  const checks = await withConnection(databaseUrl, (client) => checkInstallation(client, config, realTime));
  if (checks.some(({ area, status }) => status === "failed" && area !== "clock")) {
    return [...checks, checksOf("connection").warning("The rest cannot be checked until that is put right.")];
  }

  const portal = openPortal(options);
  try {
    const connections = await portal.db.connection.findMany({ orderBy: { id: "asc" } });
    if (connections.length === 0) {
      checks.push(checksOf("connection").warning("There is none. Add one in Settings, or with `rehita registry add`."));
    }
    if (await restoreHold(portal.db))
      checks.push(checksOf("backups").warning(`${HELD} Run \`rehita resume\` to see it.`));
    const found = await Promise.all([
      ...connections.map((connection) => checkRegistry(portal, connection)),
      orFailure("mail", () => checkMail(portal)),
      checkPublicAddress(portal),
      checkWorker(portal),
      checkInstants(portal),
    ]);
    return [...checks, ...found.flat()].sort((a, b) => order.indexOf(a.area) - order.indexOf(b.area));
  } finally {
    await closePortal(portal);
  }
}
