// A registry may accept a command and decide on it later, with result 1001 (RFC 5730, 2.6).
import { createHash } from "node:crypto";
import { hasGrace } from "@/lib/registry/adapters/epp/from-wire";
import type { Objects } from "@/lib/registry/adapters/epp/objects";
import type { Fault } from "@/lib/registry/model";
import type * as epp from "@/lib/registry/protocols/epp";
import { type AcceptedStep, stillPending } from "@/lib/registry/writes";

/** The registry has a step of the write, and has yet to carry it out. */
export class Pending extends Error {
  readonly fault = stillPending;
}

export const TURNED_DOWN = "TURNED_DOWN";

export function turnedDown(registryWords: string | undefined): Fault {
  const message = "The registry held this for review, and then did not carry it out.";
  return { id: TURNED_DOWN, message, advice: "Ask the registry why before you send it again.", registryWords };
}

export function showsPending({ statuses }: { statuses: { status: string }[] }, ...actions: string[]): boolean {
  return statuses.some(({ status }) => actions.some((action) => status === `pending${action}`));
}

const REPORT = "restore report";

/** The same for each copy of a command, so that one which the registry has accepted is never sent again. */
export function stepOf(command: epp.CommandDraft): AcceptedStep {
  const kind = command.type.slice(0, command.type.indexOf(":"));
  const id = "name" in command ? String(command.name) : "id" in command ? String(command.id) : "";
  const isReport = command.type === "domain:update" && command.extensions?.restore?.operation === "report";
  // A report holds the time of its writing, and other commands may hold a code.
  const step = isReport ? REPORT : createHash("sha256").update(JSON.stringify(command)).digest("hex");
  return { step, kind, id };
}

/** Whether the step's object is marked as waiting for the registry. A registry need not mark it. */
export async function isUnderReview(objects: Objects, { step, kind, id }: AcceptedStep): Promise<boolean> {
  if (kind === "domain") {
    const info = await objects.ourDomain(id);
    if (!info) return false;
    return showsPending(info, "Create", "Renew", "Update") || (step === REPORT && hasGrace(info, "pendingRestore"));
  }
  const object = await (kind === "host" ? objects.host(id) : objects.contact(id));
  return object !== undefined && showsPending(object, "Create", "Update", "Delete");
}
