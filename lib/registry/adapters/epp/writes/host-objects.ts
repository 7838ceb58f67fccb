// Writes to a host that is under one of our domains.
import { NO_SUCH_OBJECT } from "@/lib/registry/adapters/epp/faults";
import { readAddresses } from "@/lib/registry/adapters/epp/from-wire";
import { Refusal } from "@/lib/registry/adapters/faults";
import { type HostWrite, leavesHostWith } from "@/lib/registry/hosts";
import { type Fault, notOurs } from "@/lib/registry/model";
import type * as epp from "@/lib/registry/protocols/epp";
import type { Finding, Witness, WriteResult } from "@/lib/registry/writes";
import { type Attempt, noRecord, type Procedure } from "./attempt";
import { glueChange, toAddresses } from "./hosts";
import { Pending, showsPending } from "./pending";

const notOffered: Fault = {
  id: "NOT_OFFERED",
  message: "This registry keeps no hosts of their own.",
  advice: "Set glue in the domain's name servers.",
};

/** Only once the registry has finished with it. */
async function settledHost({ objects }: Attempt, name: string, witness?: Witness): Promise<epp.Host | undefined> {
  const held = await objects.host(name, witness);
  if (held && showsPending(held, "Create", "Update", "Delete")) throw new Pending();
  return held;
}

function isAsAsked(held: epp.Host | undefined, write: HostWrite): boolean {
  return leavesHostWith(write, held && readAddresses(held.addresses));
}

/** `step` is given the host as it stands, unless that is as asked. */
async function make(
  attempt: Attempt,
  write: HostWrite,
  step: (held: epp.Host | undefined) => Promise<unknown>,
): Promise<WriteResult> {
  if (!(await attempt.link.supports()).hosts) throw new Refusal(notOffered);
  await attempt.requireOurs(write.name);
  const held = await settledHost(attempt, write.host);
  if (!isAsAsked(held, write)) await step(held);
  return attempt.readBack(write.name);
}

async function find(attempt: Attempt, write: HostWrite, witness?: Witness): Promise<Finding> {
  const isDone = isAsAsked(await settledHost(attempt, write.host, witness), write);
  const parent = await attempt.objects.ourDomain(write.name);
  if (!parent) return { state: "refused", fault: notOurs };
  return isDone ? attempt.found(parent) : noRecord;
}

export const createHost: Procedure<"createHost"> = {
  make: (attempt, write) =>
    make(attempt, write, () =>
      attempt.tell({ type: "host:create", name: write.host, addresses: toAddresses(write.addresses) }),
    ),
  find,
};

export const updateHost: Procedure<"updateHost"> = {
  make: (attempt, write) =>
    make(attempt, write, async (held) => {
      if (!held) throw new Refusal({ id: "NO_SUCH_HOST", message: "The registry has no such host." });
      const command = glueChange(held, write.addresses);
      if (command) await attempt.tell(command);
    }),
  find,
};

export const deleteHost: Procedure<"deleteHost"> = {
  make: (attempt, write) =>
    make(attempt, write, async (held) => {
      // RFC 5732 only advises a registry to refuse. One that did not would take a name server from somebody's domain.
      if (held?.statuses.some(({ status }) => status === "linked")) {
        throw new Refusal({
          id: "HOST_IN_USE",
          message: "The registry shows that a domain still uses this host, and does not say which.",
          advice: "It may be another registrar's. The host can be deleted once no domain has it as a name server.",
        });
      }
      await attempt.tell({ type: "host:delete", name: write.host }, [NO_SUCH_OBJECT]);
    }),
  find,
};
