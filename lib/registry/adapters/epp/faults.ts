import { invalidRequest, unanswered, unreachable } from "@/lib/registry/adapters/faults";
import type { Fault } from "@/lib/registry/model";
import * as epp from "@/lib/registry/protocols/epp";

export const NO_SUCH_OBJECT = 2303;
export const NOT_AUTHORISED = 2201;
export const ALREADY_EXISTS = 2302;
export const STATUS_FORBIDS = 2304;
const WRONG_CODE = 2202;
const BILLING_FAILURE = 2104;

/** How a registry says that an object is another registrar's. Some ask for its code. */
export const NOT_OURS_TO_READ = [NOT_AUTHORISED, WRONG_CODE];

/** Only a transfer offers a code that a person gave. */
const aboutCode = {
  explanation: "The registry wants an authorisation code for this, or does not accept the one that Rehita made.",
  advice: "Check that the domain or contact is still ours, and the zone's rule for codes.",
};

export function faultOfAnswer({ response, exchange }: epp.Answer<epp.EppResponse<unknown>>): Fault {
  const explained = epp.explainResult(response, exchange.request);
  const { code, ciraCode, description, details } = explained;
  const isWrongCode = code === WRONG_CODE && exchange.request.includes('<transfer op="request"');
  const { explanation, advice } = code === WRONG_CODE && !isWrongCode ? aboutCode : explained;
  const id = ciraCode ? `${code}/${ciraCode}` : String(code);
  // A code covers many causes, so the registry's reason is what tells a person which.
  const reason = isWrongCode ? undefined : details[0]?.slice(0, 300).replace(/\.?$/, ".");
  return {
    id: `EPP_${id}`,
    message: reason ? `${explanation} It says: ${reason}` : explanation,
    advice,
    registryWords: [`${id}: ${description}`, ...details].join("\n"),
    severe: code === BILLING_FAILURE || undefined,
    cause: isWrongCode ? "wrongCode" : undefined,
  };
}

const unsent: Partial<Record<epp.NotSentReason, Fault>> = {
  tls: {
    id: "UNREACHABLE",
    message: "No secure connection could be made to the registry.",
    advice: "Check the registry's CA file, and that our certificate is one that it issued and has not expired.",
  },
  greeting: { id: "UNREACHABLE", message: "Something answered, but not in EPP.", advice: "Check the host and port." },
};

/** Why a call to the client threw. Anything that is not the client's own failure is thrown on. */
export function faultOfFailure(failure: unknown): Fault {
  if (failure instanceof epp.NotSentError) {
    if (failure.reason === "held") throw failure.cause;
    const registryWords = failure.message;
    if (failure.code === undefined) return { ...(unsent[failure.reason] ?? unreachable), registryWords };
    const code = failure.reason === "login" ? epp.meaningAtLogin(failure.code) : failure.code;
    const { explanation, advice } = epp.explainResult({ code });
    const severe = [2200, 2501].includes(code) || undefined;
    return { id: `EPP_${failure.code}`, message: explanation, advice, registryWords, severe };
  }
  if (failure instanceof epp.NoAnswerError) {
    if (failure.reason === "unrecorded") throw failure.cause;
    return unanswered(failure.reason, epp.hideSecretsInText(failure.message, failure.exchange.request));
  }
  if (failure instanceof epp.InvalidDocumentError) return invalidRequest(failure);
  throw failure;
}
