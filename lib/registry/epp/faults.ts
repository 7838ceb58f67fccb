import * as epp from "@/lib/protocols/epp";
import type { Fault } from "@/lib/registry/model";

/** The registry's own "no", in a reply that we trust. */
export class Refusal extends Error {
  constructor(readonly fault: Fault) {
    super(fault.message);
  }
}

export const NO_SUCH_OBJECT = 2303;
export const NOT_AUTHORISED = 2201;
export const ALREADY_EXISTS = 2302;
const WRONG_CODE = 2202;
const BILLING_FAILURE = 2104;

export function faultOfAnswer({ response, exchange }: epp.Answer<epp.EppResponse<unknown>>): Fault {
  const { code, ciraCode, explanation, advice, description, details } = epp.explainResult(response, exchange.request);
  const id = ciraCode ? `${code}/${ciraCode}` : String(code);
  // A code covers many causes, so the registry's reason is what tells a person which.
  const reason = code === WRONG_CODE ? undefined : details[0]?.slice(0, 300).replace(/\.?$/, ".");
  return {
    id: `EPP_${id}`,
    message: reason ? `${explanation} It says: ${reason}` : explanation,
    advice,
    registryWords: [`${id}: ${description}`, ...details].join("\n"),
    severe: code === BILLING_FAILURE || undefined,
    cause: code === WRONG_CODE ? "wrongCode" : undefined,
  };
}

const unreachable: Fault = {
  id: "UNREACHABLE",
  message: "The registry cannot be reached.",
  advice: "If this goes on, check the host and port, and that the registry allows this server's address.",
};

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
    const { explanation, advice } = epp.explainResult({ code: failure.code });
    const severe = [2200, 2501].includes(failure.code) || undefined;
    return { id: `EPP_${failure.code}`, message: explanation, advice, registryWords, severe };
  }
  if (failure instanceof epp.NoAnswerError) {
    if (failure.reason === "unrecorded") throw failure.cause;
    const lost = failure.reason === "timeout" || failure.reason === "cut";
    return {
      id: lost ? "NO_REPLY" : "UNTRUSTED_REPLY",
      message: lost ? "No reply came from the registry." : "A reply came, but it cannot be trusted.",
      registryWords: epp.hideSecretsInText(failure.message, failure.exchange.request),
    };
  }
  if (failure instanceof epp.InvalidDocumentError) {
    return { id: "INVALID_REQUEST", message: `This cannot be put to the registry. ${failure.message}` };
  }
  throw failure;
}
