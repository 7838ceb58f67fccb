import { severalAtOnce } from "@/lib/platform/lists";
import { incomplete, Refusal } from "@/lib/registry/adapters/faults";
import type { Fault } from "@/lib/registry/model";
import * as core from "@/lib/registry/protocols/core";
import { isRegistryUnavailable, type RegistryWrites } from "@/lib/registry/registry";
import {
  type Finding,
  type Outcome,
  type PendingWrite,
  stillPending,
  type Witness,
  type Write,
  type WriteResult,
} from "@/lib/registry/writes";
import { compose, type Composing } from "./compose";
import { keepCost } from "./costs";
import { codeOf, faultOfFailure, faultOfReply } from "./faults";
import { findOrMakeHost } from "./hosts";
import { AT_ONCE, hooksOf, type Link } from "./link";
import { Objects } from "./objects";
import { listTransactions, readStatus } from "./transactions";
import { readTransfer } from "./wire";

/** How far a write's arrival, by the registry's clock, may be from its leaving, by ours. */
const SLACK_MS = 10 * 60_000;

function undetermined(why: string): Finding {
  const advice = "Look at it at the registry, then say whether it was done.";
  return { state: "undetermined", fault: { id: "UNDETERMINED", message: why, advice } };
}

const faultOf = (error: unknown): Fault => (isRegistryUnavailable(error) ? error.fault : faultOfFailure(error));

/** A reply says little, so the object is read back. Undefined if a domain that was paid for has since left us. */
async function resultOf(
  objects: Objects,
  write: Write,
  reply: core.Payload,
  at: Date,
): Promise<WriteResult | undefined> {
  switch (write.type) {
    case "createHandle":
    case "updateHandle": {
      const handleId = write.type === "createHandle" ? reply.get("handle") : write.handleId;
      if (!handleId) throw incomplete("the new handle");
      // It may have kept an organisation that the write did not name. `objects` has it as it was before.
      const held = await new Objects(objects.link).ourHandle(handleId);
      return { at, handle: held ?? { handleId, contact: write.contact, changed: { at } } };
    }
    case "deleteHandle":
    case "updateRegistrar":
      return { at };
    case "cancelDomain":
      return { at, released: true };
    case "transferDomain":
    case "answerTransfer": {
      const transfer = readTransfer(reply, objects.link.registrarId);
      if (!transfer) throw incomplete(write.name);
      const isOurs = transfer.state === (transfer.direction === "in" ? "approved" : "rejected");
      return { at, transfer, domain: isOurs ? await objects.ourDomain(write.name) : undefined };
    }
    default: {
      const domain = await objects.ourDomain(write.name);
      const expiresAt = core.readDate(reply.get("expiration-date"));
      if (!domain) return expiresAt ? undefined : { at };
      // The customer is charged up to the expiry that this write gave, even if a later one has moved it.
      const hasMoved = expiresAt && expiresAt.getTime() !== domain.expiresAt.getTime();
      return { at, domain: hasMoved ? { ...domain, expiresAt, changed: { at } } : domain };
    }
  }
}

async function succeeded(objects: Objects, { actionId, write }: PendingWrite, reply: core.Payload): Promise<Finding> {
  const result = await resultOf(objects, write, reply, await keepCost(objects.link, actionId, reply));
  return result ? { state: "done", result } : undetermined("The registry did this, but the domain is no longer ours.");
}

function failed(reply: core.Payload): Extract<Outcome, Finding> {
  const [code, fault] = [codeOf(reply), faultOfReply(reply)];
  if (code === core.errorCodes.idReused || code === core.errorCodes.internal) return { state: "unknown", fault };
  return { state: core.isTransient(code) ? "deferred" : "refused", fault };
}

async function sendOne(composing: Composing, pending: PendingWrite, witness: Witness): Promise<Outcome> {
  const { objects } = composing;
  let hasLeft = false;
  try {
    const [type, fields] = await compose(composing, pending.write);
    const request = objects.link.client.request(
      type,
      { "transaction-id": pending.actionId, ...fields },
      hooksOf(witness),
    );
    const { ok, payload, acknowledged } = await request.catch((failure: unknown) => {
      hasLeft = failure instanceof core.NoAnswerError;
      throw failure;
    });
    hasLeft = true;
    if (ok) {
      const finding = await succeeded(objects, pending, payload);
      return finding.state === "done" ? finding : { state: "unknown", fault: faultOf(incomplete(pending.actionId)) };
    }
    const code = codeOf(payload);
    const turnedAway = !acknowledged && (core.isTransient(code) || core.isAuthentication(code));
    return turnedAway ? { state: "notApplied", fault: faultOfReply(payload) } : failed(payload);
  } catch (error) {
    if (error instanceof Refusal) return { state: "refused", fault: error.fault };
    const state = hasLeft ? "unknown" : error instanceof core.InvalidMessageError ? "refused" : "notApplied";
    return { state, fault: faultOf(error) };
  }
}

async function enquire(link: Link, pending: PendingWrite, witness: Witness): Promise<Finding> {
  const { actionId, sentAt } = pending;
  let reply = await readStatus(link, actionId, witness);
  if (!reply && sentAt) {
    // "No record" sends the write again, so it is believed only if the registry's list of that time agrees.
    const around = { from: new Date(sentAt.getTime() - SLACK_MS), to: new Date(sentAt.getTime() + SLACK_MS) };
    if ((await listTransactions(link, "submitted", around)).includes(actionId)) {
      reply = await readStatus(link, actionId, witness);
      if (!reply) return undetermined("The registry lists this write, but no longer has its result.");
    }
  }
  if (!reply) return { state: "noRecord" };
  const state = reply.get("request-state")?.toLowerCase();
  if (state === "succeeded") return succeeded(new Objects(link), pending, reply);
  return state === "failed" ? failed(reply) : { state: "pending", fault: stillPending };
}

export function coreWrites(link: Link): RegistryWrites {
  return {
    // All that the specification promises.
    remembersDays: 1,

    send(writes, witnessOf) {
      const hosts = new Map<string, Promise<string>>();
      return severalAtOnce(writes, AT_ONCE, (pending) => {
        const [objects, witness] = [new Objects(link), witnessOf([pending])];
        const hostFor: Composing["hostFor"] = (server) => {
          const key = [server.host, ...server.addresses].join();
          const handle = hosts.get(key) ?? findOrMakeHost(objects, server, pending.actionId, witness);
          hosts.set(key, handle);
          return handle;
        };
        return sendOne({ objects, hostFor }, pending, witness);
      });
    },

    enquire: (pending, witness) =>
      enquire(link, pending, witness).catch((error: unknown) => ({ state: "unknown", fault: faultOf(error) })),
  };
}
