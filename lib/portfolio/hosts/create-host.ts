import type { z } from "zod";
import type { Actor } from "@/lib/platform/audit";
import { addressesInput, readGlue } from "@/lib/portfolio/domains/name-servers";
import { unicodeOf } from "@/lib/registry/names/domain-name";
import type { OperationView } from "@/lib/registry/operations/operation-view";
import type { Portal } from "@/lib/registry/operations/portal";
import { submit } from "@/lib/registry/operations/submit";
import { hostKind, namedHost, requireHostUnder, spellAddresses } from "./host-change";

export const newHostInput = namedHost.extend({ addresses: addressesInput });

export const hostCreation = hostKind(
  "host.create",
  "Added the host",
  ({ input }, addresses) =>
    addresses && {
      id: "HOST_EXISTS",
      message: `${unicodeOf(input.host)} exists already, with ${spellAddresses(addresses)}.`,
      advice: "Edit it, if those addresses are wrong.",
    },
);

/** Makes a host under one of our domains, whether or not that domain will use it. */
export function createHost(portal: Portal, actor: Actor, input: z.output<typeof newHostInput>): Promise<OperationView> {
  return submit(portal, { actor, key: input.key, request: { createHost: input } }, async ({ tx }) => {
    const { parent, policy, host } = await requireHostUnder(tx, input);
    const { name, connectionId } = parent;
    return {
      kind: hostCreation,
      connectionId,
      summary: `Add the host ${unicodeOf(host)}`,
      input: { host },
      write: { type: "createHost", name, host, addresses: readGlue(host, input.addresses, name, policy, "addresses") },
    };
  });
}
