export * from "../pgp";
export { XmlError } from "../xml";
export { centsToDollars, dollarsToCents } from "./amounts";
export { decodeDocument, type DecodeOptions, decodeRequest, decodeResponse, type Decoding } from "./codec/decode";
export { encodeDocument, type EncodeOptions, validateDocument } from "./codec/encode";
export { describeProblem, describeProblems, InvalidDocumentError, type Problem } from "./codec/problems";
export { decodeForm, encodeForm, FormError, formEscape, formMediaType, formUnescape, storedXml } from "./form";
export { actionNames, isActionName, isWrite, transIdOf, writeActionNames } from "./schema/actions";
export type { Action, ActionName, QueryActionName, WriteActionName } from "./schema/actions";
export { currentVersion, isRequest } from "./schema/documents";
export type { RequestDocument, ResponseDocument, SrsDocument } from "./schema/documents";
export type { Unknown } from "./schema/fields";
export type { Reply } from "./schema/replies";
export type { Message, ResponseHeader, SrsResponse } from "./schema/responses";
export type * from "./schema/types";
export { fromTimestamp, toTimestamp } from "./timestamps";

export { checkRequest, type RequestRules } from "./client/check-request";
export { DocumentError, NoAnswerError, NotSentError, RefusedError } from "./client/failures";
export type { Exchange, NoAnswerReason, NotSentReason, RawReply, SignedXml } from "./client/failures";
export type { ActionResult } from "./client/match-reply";
export type { SrsClientOptions, SrsLog } from "./client/options";
export type { PagedActionName } from "./client/read-pages";
export type { Answer } from "./client/read-reply";
export { type Prepared, type Results, type SendOptions, SrsClient } from "./client/srs-client";
export type { ErrorAdvice, ErrorOutcome } from "./errors/advice";
export {
  describeError,
  type ErrorExplanation,
  explainError,
  type KnownErrorId,
  knownErrors,
} from "./errors/explain-error";
export { hideSecrets } from "./hide-secrets";
