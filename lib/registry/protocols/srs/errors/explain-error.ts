import { hideSecretDetails, hideSecretsInText } from "../hide-secrets";
import type { SrsError } from "../schema/types";
import type { ErrorAdvice } from "./advice";
import { domainErrors } from "./domain-errors";
import { requestErrors } from "./request-errors";
import { serviceErrors } from "./service-errors";

export const knownErrors = { ...serviceErrors, ...requestErrors, ...domainErrors };

export type KnownErrorId = keyof typeof knownErrors;

export interface ErrorExplanation extends ErrorAdvice {
  id: string;
  known: boolean;
  /** The registry's own words, without secrets. */
  description: string;
  details: string[];
  hint: string;
  severity: string;
}

/** Says what an error means. Pass the request's XML to have its secrets removed from the registry's words too. */
export function explainError(error: Partial<SrsError>, requestXml = ""): ErrorExplanation {
  const { ErrorId: id = "", Hint: hint = "", Severity: severity = "" } = error;
  const description = hideSecretsInText(error.Description ?? "", requestXml).trim();
  const details = hideSecretDetails(id, error.ErrorDetails ?? [])
    .map((detail) => hideSecretsInText(detail, requestXml).trim())
    .filter(Boolean);
  const known = Object.hasOwn(knownErrors, id);
  const advice = known ? knownErrors[id as KnownErrorId] : adviseOnUnknown(id, hint, description, details);
  return { id, known, ...advice, description, details, hint, severity };
}

/** One passage for a log or a terminal. */
export function describeError(error: Partial<SrsError>, requestXml?: string): string {
  const { id, known, explanation, advice, details } = explainError(error, requestXml);
  if (!known) return `${explanation} ${advice}`;
  return `${id}${details.length > 0 ? ` (${details.join("; ")})` : ""}: ${explanation} ${advice}`;
}

// Only a hint that blames the request shows that nothing was done.
function adviseOnUnknown(id: string, hint: string, description: string, details: string[]): ErrorAdvice {
  const words = [description, ...details].filter(Boolean).join("; ").replace(/\.$/, "");
  const explanation = `The registry answered ${id || "with an error"}${words ? `: ${words}` : ""}.`;
  return hint === "MALFORMED_REQUEST_ERROR" || hint === "INVALID_REQUEST_ERROR"
    ? { outcome: "failed", explanation, advice: "Correct the request, or ask the registry what this error means." }
    : { outcome: "unknown", explanation, advice: "Check whether the change was made before you try again." };
}
