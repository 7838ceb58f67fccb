import { describeError } from "../errors/explain-error";
import type { SrsError } from "../schema/types";

export interface SignedXml {
  xml: string;
  signature: string;
}

export interface RawReply {
  /** The form's `r`, or the start of the body if it was not a form. */
  xml: string;
  /** Absent from an unsigned reply. */
  signature?: string;
  httpStatus: number;
}

/** Both documents as they crossed the wire. They may hold UDAIs: show them through `hideSecrets`. */
export interface Exchange {
  request: SignedXml;
  reply: RawReply & SignedXml;
}

export type NotSentReason = "connection" | "tls" | "timeout" | "held" | "closed";

/** No byte of the request left this machine, so it is safe to send again. */
export class NotSentError extends Error {
  override readonly name = "NotSentError";

  constructor(
    readonly reason: NotSentReason,
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}

export type NoAnswerReason =
  "timeout" | "cut" | "too-large" | "unsigned" | "bad-signature" | "malformed" | "other-request";

interface Evidence {
  request: SignedXml;
  reply?: RawReply;
}

/** The request may have been carried out, but nothing trustworthy came back. Ask the registry before sending a write again. */
export class NoAnswerError extends Error {
  override readonly name = "NoAnswerError";
  // Private, so that logging the error cannot print a UDAI.
  readonly #exchange: Evidence;

  constructor(
    readonly reason: NoAnswerReason,
    message: string,
    exchange: Evidence,
    options?: ErrorOptions,
  ) {
    super(message, options);
    this.#exchange = exchange;
  }

  /** The request, and whatever came back. */
  get exchange(): Evidence {
    return this.#exchange;
  }
}

/**
 * A signed Error in place of any Response. It carries no id, so only the connection and a fresh signature tie it to
 * this request. `explainError(error).outcome` says what it means for a write.
 */
export class DocumentError extends Error {
  override readonly name = "DocumentError";
  readonly #error: SrsError;
  readonly #exchange: Exchange;

  constructor(error: SrsError, exchange: Exchange) {
    super(`The registry refused the whole request. ${describeError(error, exchange.request.xml)}`);
    this.#error = error;
    this.#exchange = exchange;
  }

  get error(): SrsError {
    return this.#error;
  }

  get exchange(): Exchange {
    return this.#exchange;
  }
}

/** The registry's refusal of one page, thrown because an iterator has no result to put it in. */
export class RefusedError extends Error {
  override readonly name = "RefusedError";

  constructor(readonly error: SrsError) {
    super(describeError(error));
  }
}
