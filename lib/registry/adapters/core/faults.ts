import type { Fault } from "@/lib/registry/model";
import * as core from "@/lib/registry/protocols/core";
import { RegistryUnavailable } from "@/lib/registry/registry";

/** A write that cannot go, or that the registry has refused. */
export class Refusal extends Error {
  constructor(readonly fault: Fault) {
    super(fault.message);
  }
}

const { errorCodes } = core;

const known: Record<string, Pick<Fault, "cause" | "advice" | "severe">> = {
  [errorCodes.noSuchDomain]: { cause: "notOurs" },
  [errorCodes.notManager]: { cause: "notOurs" },
  [errorCodes.noSuchContact]: { cause: "missingHandle" },
  [errorCodes.nameTaken]: { cause: "nameTaken" },
  [errorCodes.referenced]: { advice: "It may be a domain's zone contact, or a contact of another registrar's domain." },
  [errorCodes.noCredit]: { severe: true, advice: "Pay into our account at the registry, then try again." },
};

export const codeOf = (payload: core.Payload): string => payload.get("error-code") ?? "";

export function faultOfReply(payload: core.Payload): Fault {
  const [code, words = "It gave no reason."] = [codeOf(payload), payload.get("error-text")?.slice(0, 300)];
  return {
    id: `CORE_${code || "FAILED"}`,
    message: `The registry ${core.isTransient(code) ? "cannot do this just now" : "refused this"}. ${words}`,
    registryWords: `${code}: ${words}`,
    ...(core.isAuthentication(code) && { severe: true, advice: "Check our registrar id and key with the registry." }),
    ...known[code],
  };
}

/** Why a call to the client threw. Anything that is not the client's own failure is thrown on. */
export function faultOfFailure(failure: unknown): Fault {
  if (failure instanceof core.NotSentError) {
    const advice = "If this goes on, check the host and port, and that the registry allows this server's address.";
    return { id: "UNREACHABLE", message: "The registry cannot be reached.", advice, registryWords: failure.message };
  }
  if (failure instanceof core.NoAnswerError) {
    return failure.reason === "untrusted"
      ? { id: "UNTRUSTED_REPLY", message: "A reply came, but it cannot be trusted.", registryWords: failure.message }
      : { id: "NO_REPLY", message: "No reply came from the registry.", registryWords: failure.message };
  }
  if (failure instanceof core.PgpError)
    return { id: "KEY_UNUSABLE", message: failure.message, advice: "Rotate to a new key." };
  if (failure instanceof core.InvalidMessageError) {
    return { id: "INVALID_REQUEST", message: `This cannot be put to the registry. ${failure.message}` };
  }
  throw failure;
}

export function incomplete(subject: string): RegistryUnavailable {
  const message = `The registry's record of ${subject} lacks something that Rehita needs.`;
  return new RegistryUnavailable({ id: "INCOMPLETE_RECORD", message });
}
