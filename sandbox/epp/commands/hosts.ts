import { isIPv4, isIPv6 } from "node:net";
import { hostStatuses, type IpAddress } from "@/lib/registry/protocols/epp";
import { checkHostName } from "@/sandbox/engine/domains/check-delegation";
import { createHost, deleteHost, updateHost } from "@/sandbox/engine/hosts/host-objects";
import { isHostLinked } from "@/sandbox/engine/hosts/links";
import { loadObject, requireObject } from "@/sandbox/engine/objects/store";
import { Refusal } from "@/sandbox/engine/refusal";
import type { Scope } from "@/sandbox/engine/scope";
import { EppRefusal } from "@/sandbox/epp/results";
import { type Handlers, requireFewToCheck } from "./handler";
import { listChange, provenanceOf, showStatuses, statusesIn } from "./wire";

export const hostCommands: Handlers<`host:${"check" | "info" | "create" | "update" | "delete"}`> = {
  async "host:check"({ tx }, { names }) {
    requireFewToCheck(tx.zones, "hosts", names.length);
    const results = [];
    for (const name of names) {
      const reason = await whyUnavailable(tx, name);
      results.push({ name, available: !reason, reason });
    }
    return { data: { type: "host:check", results } };
  },

  async "host:info"({ tx }, { name }) {
    const host = await requireObject(tx, "host", checkHostName(name));
    return {
      data: {
        type: "host:info",
        name: host.name,
        statuses: showStatuses(hostStatuses, host.statuses, await isHostLinked(tx, host)),
        addresses: host.details.addresses.map((address) => ({ address, version: isIPv4(address) ? "v4" : "v6" })),
        ...provenanceOf(tx, host),
      },
    };
  },

  async "host:create"({ tx, actor }, command) {
    const { name, createdAt } = await createHost(tx, actor, command.name, addressesIn(command));
    return { data: { type: "host:create", name, createdAt: createdAt.toISOString() } };
  },

  async "host:update"({ tx, actor }, command) {
    if (!command.add && !command.remove && !command.newName) throw new EppRefusal(2003, "The update changes nothing");
    await updateHost(tx, actor, command.name, {
      name: command.newName,
      addresses: listChange(command, addressesIn),
      statuses: listChange(command, statusesIn),
    });
    return {};
  },

  async "host:delete"({ tx, actor }, { name }) {
    await deleteHost(tx, actor, name);
    return {};
  },
};

async function whyUnavailable(tx: Scope, name: string): Promise<string | undefined> {
  try {
    return (await loadObject(tx, "host", checkHostName(name))) && "In use";
  } catch (error) {
    if (error instanceof Refusal) return "Not a valid host name";
    throw error;
  }
}

function addressesIn({ addresses }: { addresses: IpAddress[] }): string[] {
  return addresses.map(({ address, version }) => {
    if (!(version === "v4" ? isIPv4 : isIPv6)(address))
      throw new EppRefusal(2005, `${address} is not an IP${version} address`);
    return address;
  });
}
