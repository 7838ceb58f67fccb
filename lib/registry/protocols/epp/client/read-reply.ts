import { TooLargeError, XmlError } from "../../xml";
import type { DecodeOptions } from "../codec/layouts";
import { InvalidDocumentError, type Problem } from "../codec/problems";
import { decodeResponse } from "../codec/responses";
import { describeResult } from "../errors/explain-result";
import { isSuccess } from "../errors/result-codes";
import { hideSecretsInText } from "../hide-secrets";
import type { EppResponse } from "../schema/messages";
import { type Exchange, NoAnswerError } from "./failures";
import { usualLimits } from "./reply-limits";

export interface Answer<Response = EppResponse> {
  /** Whether the result code is a success. 1001 is one, and means that the action is still pending. */
  ok: boolean;
  response: Response;
  /** Where the reply breaks the XSDs, as real ones do. */
  problems: Problem[];
  exchange: Exchange;
}

/** Runs a decoder, turning its refusal into NoAnswerError. */
export function understand<Decoded>(
  exchange: Exchange,
  decoder: (xml: string, options: DecodeOptions) => Decoded,
  limits = usualLimits,
): Decoded {
  try {
    return decoder(exchange.reply, { limits });
  } catch (error) {
    if (!(error instanceof XmlError || error instanceof InvalidDocumentError)) throw error;
    const why = hideSecretsInText(error.message, exchange.request);
    throw new NoAnswerError(
      error instanceof TooLargeError ? "too-large" : "malformed",
      `The reply cannot be read. ${why}`,
      exchange,
    );
  }
}

/** A server that could not read or does not know a command may not have found its clTRID, and has not acted. */
const UNREAD = [2000, 2001, 2002, 2003, 2004, 2005, 2100, 2101, 2102, 2103, 2307];

export function readReply(exchange: Exchange, clientTransactionId: string, limits = usualLimits): Answer {
  const { response, problems } = understand(exchange, decodeResponse, limits);
  const ok = isSuccess(response);
  // A connection carries one command at a time, so such a refusal can be of no other.
  const isOurs = response.clientTransactionId
    ? response.clientTransactionId === clientTransactionId
    : UNREAD.includes(response.code);
  if (isOurs) return { ok, response, problems, exchange };
  const whose = response.clientTransactionId ? "answers another command" : "does not say which command it answers";
  const said = ok ? "" : ` It says ${describeResult(response, exchange.request)}`;
  throw new NoAnswerError("other-request", `The reply ${whose}.${said}`, exchange);
}
