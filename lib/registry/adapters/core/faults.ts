import { invalidRequest, unanswered, unreachable } from "@/lib/registry/adapters/faults";
import type { Fault } from "@/lib/registry/model";
import * as core from "@/lib/registry/protocols/core";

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
  if (failure instanceof core.NotSentError) return { ...unreachable, registryWords: failure.message };
  if (failure instanceof core.NoAnswerError) return unanswered(failure.reason, failure.message);
  if (failure instanceof core.PgpError)
    return { id: "KEY_UNUSABLE", message: failure.message, advice: "Rotate to a new key." };
  if (failure instanceof core.InvalidMessageError) return invalidRequest(failure);
  throw failure;
}
