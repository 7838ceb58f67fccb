/** The request did not leave, so it is safe to send again. */
export class NotSentError extends Error {
  override readonly name = "NotSentError";
}

/** The request left, and may have been carried out. Ask with `status` before sending a write under another id. */
export class NoAnswerError extends Error {
  override readonly name = "NoAnswerError";

  constructor(
    readonly reason: "timeout" | "cut" | "untrusted",
    message: string,
    readonly transactionId: string,
    readonly acknowledged: boolean,
  ) {
    super(message);
  }
}
