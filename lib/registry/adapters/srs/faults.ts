import { invalidRequest, unanswered, unreachable } from "@/lib/registry/adapters/faults";
import { type Fault, notOurs } from "@/lib/registry/model";
import * as srs from "@/lib/registry/protocols/srs";

const causes: Record<string, Fault["cause"]> = {
  UDAI_DOMAIN_MISMATCH: "wrongCode",
  HANDLE_DOES_NOT_EXIST: "missingHandle",
  OWNERSHIP_RESTRICTION: "notOurs",
  DOMAIN_ALREADY_EXISTS: "nameTaken",
};

export function faultOfError(error: srs.SrsError, requestXml?: string): Fault {
  const { id, explanation, advice, description, details, severity } = srs.explainError(error, requestXml);
  const registryWords = [`${id}: ${description}`, ...details].join("\n");
  // This is how the registry answers an update of another registrar's domain.
  if (id === "MISSING_MANDATORY_FIELD" && details.includes("UDAI")) return { ...notOurs, registryWords };
  const severe = ["crit", "alert", "emerg"].includes(severity) || undefined;
  return { id, message: explanation, advice, registryWords, cause: causes[id], severe };
}

/** Why a call to the client threw. Anything that is not the client's own failure is thrown on. */
export function faultOfFailure(failure: unknown): Fault {
  if (failure instanceof srs.DocumentError) return faultOfError(failure.error, failure.exchange.request.xml);
  if (failure instanceof srs.RefusedError) return faultOfError(failure.error);
  if (failure instanceof srs.NotSentError) {
    return { ...unreachable, advice: "Check the connection if this goes on.", registryWords: failure.message };
  }
  if (failure instanceof srs.NoAnswerError) {
    return unanswered(failure.reason, srs.hideSecrets(failure.message, failure.exchange.request.xml));
  }
  if (failure instanceof srs.PgpError) {
    return { id: "KEY_UNUSABLE", message: failure.message, advice: "An admin must give the connection a usable key." };
  }
  if (failure instanceof srs.InvalidDocumentError) return invalidRequest(failure);
  throw failure;
}
