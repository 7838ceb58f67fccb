/** Both documents as they crossed the wire. They may hold secrets: show them through `hideSecrets`. */
export interface Exchange {
  request: string;
  reply: string;
}

export type NotSentReason = "connection" | "tls" | "greeting" | "login" | "timeout" | "held" | "closed";

/** No byte of the command left this machine, so it is safe to send again. */
export class NotSentError extends Error {
  override readonly name = "NotSentError";
  /** The result code, if the registry refused the login or the connection with one. */
  readonly code: number | undefined;

  constructor(
    readonly reason: NotSentReason,
    message: string,
    options: ErrorOptions & { code?: number } = {},
  ) {
    super(message, options);
    this.code = options.code;
  }
}

export type NoAnswerReason = "timeout" | "cut" | "too-large" | "malformed" | "other-request" | "unrecorded";

type Evidence = Pick<Exchange, "request"> & Partial<Exchange>;

/** The command may have been carried out, but nothing trustworthy came back. Read the object before writing again. */
export class NoAnswerError extends Error {
  override readonly name = "NoAnswerError";
  // Private, so that logging the error cannot print a secret.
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
