import type { z } from "zod";
import type { Actor } from "@/lib/platform/audit";
import { Problem } from "@/lib/platform/problem";
import { addressesInput, readGlue } from "@/lib/portfolio/domains/name-servers";
import { addressesOf, isHostWrite, isSameGlue, leavesHostWith } from "@/lib/registry/hosts";
import { unicodeOf } from "@/lib/registry/names/domain-name";
import { writeOf } from "@/lib/registry/operations/journal";
import type { OperationView } from "@/lib/registry/operations/operation-view";
import type { Portal } from "@/lib/registry/operations/portal";
import { submit } from "@/lib/registry/operations/submit";
import { hostKind, namedHost, requireHostUnder, seenAddresses, whyStale } from "./host-change";

export const hostUpdateInput = namedHost.extend({ addresses: addressesInput, seen: seenAddresses });

export const hostUpdate = hostKind("host.update", "Set the addresses of", ({ operation, input }, addresses) => {
  const write = writeOf(operation);
  // Somebody who got there first with the same addresses is no conflict.
  return isHostWrite(write) && leavesHostWith(write, addresses) ? undefined : whyStale(input, addresses);
});

/** Replaces a host's addresses, for every domain that uses it. */
export function updateHost(
  portal: Portal,
  actor: Actor,
  input: z.output<typeof hostUpdateInput>,
): Promise<OperationView> {
  return submit(portal, { actor, key: input.key, request: { updateHost: input } }, async ({ tx }) => {
    const { parent, policy, host } = await requireHostUnder(tx, input);
    const { name, connectionId } = parent;
    const addresses = readGlue(host, input.addresses, name, policy, "addresses");
    if (isSameGlue(input.seen, addresses)) {
      throw new Problem(`Nothing would change: ${unicodeOf(host)} has these addresses already.`);
    }
    return {
      kind: hostUpdate,
      connectionId,
      summary: `Set the addresses of ${unicodeOf(host)}`,
      input: { host, before: input.seen ?? addressesOf(parent, host), guarded: input.seen !== undefined },
      write: { type: "updateHost", name, host, addresses },
    };
  });
}
