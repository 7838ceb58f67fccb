import type { z } from "zod";
import type { Actor } from "@/lib/platform/audit";
import { addressesOf } from "@/lib/registry/hosts";
import { unicodeOf } from "@/lib/registry/names/domain-name";
import type { OperationView } from "@/lib/registry/operations/operation-view";
import type { Portal } from "@/lib/registry/operations/portal";
import { submit } from "@/lib/registry/operations/submit";
import { hostKind, namedHost, requireHostUnder, seenAddresses, whyStale } from "./host-change";
import { listHosts, spellUsers } from "./list-hosts";

export const hostDeletionInput = namedHost.extend({ seen: seenAddresses });

export const hostDeletion = hostKind("host.delete", "Deleted the host", async (check, addresses) => {
  const { platform, operation, input, found } = check;
  const stale = whyStale(input, addresses);
  if (stale) return stale;
  const hosts = await listHosts(platform.db, { ...found, connectionId: operation.connectionId });
  const usedBy = hosts.find(({ host }) => host === input.host)?.usedBy;
  if (!usedBy?.count) return undefined;
  return {
    id: "HOST_IN_USE",
    message: `${unicodeOf(input.host)} is a name server of ${spellUsers(usedBy)}.`,
    advice: "Take it out of the name servers first.",
  };
});

/** Deletes a host that no domain uses. */
export function deleteHost(
  portal: Portal,
  actor: Actor,
  input: z.output<typeof hostDeletionInput>,
): Promise<OperationView> {
  return submit(portal, { actor, key: input.key, request: { deleteHost: input } }, async ({ tx }) => {
    const { parent, host } = await requireHostUnder(tx, input);
    return {
      kind: hostDeletion,
      connectionId: parent.connectionId,
      summary: `Delete the host ${unicodeOf(host)}`,
      input: { host, before: input.seen ?? addressesOf(parent, host), guarded: input.seen !== undefined },
      write: { type: "deleteHost", name: parent.name, host },
    };
  });
}
