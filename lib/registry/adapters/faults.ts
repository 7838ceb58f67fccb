// The faults that every adapter words alike.
import type { Fault } from "@/lib/registry/model";
import { RegistryUnavailable } from "@/lib/registry/registry";

/** A write that cannot go, or that the registry has refused in a reply that we trust. */
export class Refusal extends Error {
  constructor(readonly fault: Fault) {
    super(fault.message);
  }
}

export const unreachable: Fault = {
  id: "UNREACHABLE",
  message: "The registry cannot be reached.",
  advice: "If this goes on, check the host and port, and that the registry allows this server's address.",
};
const noReply: Fault = { id: "NO_REPLY", message: "No reply came from the registry." };
const untrustedReply: Fault = { id: "UNTRUSTED_REPLY", message: "A reply came, but it cannot be trusted." };

/** A request left, and got no answer to trust. `reason` is that of the client's NoAnswerError. */
export function unanswered(reason: string, registryWords: string): Fault {
  return { ...(reason === "timeout" || reason === "cut" ? noReply : untrustedReply), registryWords };
}

export function invalidRequest({ message }: Error): Fault {
  return { id: "INVALID_REQUEST", message: `This cannot be put to the registry. ${message}` };
}

export function incomplete(subject: string): RegistryUnavailable {
  const message = `The registry's record of ${subject} lacks something that Rehita needs.`;
  return new RegistryUnavailable({ id: "INCOMPLETE_RECORD", message });
}
