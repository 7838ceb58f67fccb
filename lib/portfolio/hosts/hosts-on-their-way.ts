import type { Transaction } from "@/lib/platform/database";
import { namesAbove } from "@/lib/registry/hosts";
import type { NameServer } from "@/lib/registry/model";
import { openStates, writeIfReadable } from "@/lib/registry/operations/journal";

/** The open operations that make any of these name servers. A write that names one must wait for it. */
export async function hostsOnTheirWay(
  db: Transaction,
  connectionId: string,
  servers: NameServer[] = [],
): Promise<string[]> {
  const subjects = servers.flatMap(({ host }) => namesAbove(host)).map((name) => `domain:${name}`);
  if (subjects.length === 0) return [];
  const open = await db.operation.findMany({
    where: { connectionId, subject: { in: subjects }, state: { in: openStates } },
  });
  return open.flatMap((operation) => {
    const write = writeIfReadable(operation);
    return write?.type === "createHost" && servers.some(({ host }) => host === write.host) ? [operation.id] : [];
  });
}
