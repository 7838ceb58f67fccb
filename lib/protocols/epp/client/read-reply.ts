import { XmlError } from "../../xml";
import { InvalidDocumentError, type Problem } from "../codec/problems";
import { decodeResponse } from "../codec/responses";
import { describeResult } from "../errors/explain-result";
import { isSuccess } from "../errors/result-codes";
import { hideSecretsInText } from "../hide-secrets";
import type { EppResponse } from "../schema/messages";
import { type Exchange, NoAnswerError } from "./failures";

export interface Answer<Response = EppResponse> {
  /** Whether the result code is a success. 1001 is one, and means that the action is still pending. */
  ok: boolean;
  response: Response;
  /** Where the reply breaks the XSDs, as real ones do. */
  problems: Problem[];
  exchange: Exchange;
}

/** Runs a decoder, turning its refusal into NoAnswerError. */
export function understand<Decoded>(exchange: Exchange, decoder: (xml: string) => Decoded): Decoded {
  try {
    return decoder(exchange.reply);
  } catch (error) {
    if (!(error instanceof XmlError || error instanceof InvalidDocumentError)) throw error;
    const why = hideSecretsInText(error.message, exchange.request);
    throw new NoAnswerError("malformed", `The reply cannot be read. ${why}`, exchange);
  }
}

export function readReply(exchange: Exchange, clientTransactionId: string): Answer {
  const { response, problems } = understand(exchange, decodeResponse);
  const ok = isSuccess(response);
  if (response.clientTransactionId === clientTransactionId) return { ok, response, problems, exchange };
  const whose = response.clientTransactionId ? "answers another command" : "does not say which command it answers";
  const said = ok ? "" : ` It says ${describeResult(response, exchange.request)}`;
  throw new NoAnswerError("other-request", `The reply ${whose}.${said}`, exchange);
}
