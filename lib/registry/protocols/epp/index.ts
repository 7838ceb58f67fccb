export { type NamedElement, XmlError } from "../xml";
export type { IpAddress, Period, Status } from "./schema/common";
export { type Contact, type ContactStatus, contactStatuses, type PostalInfo } from "./schema/contacts";
export type { DnsKey, DsRecord } from "./schema/dnssec";
export { type Domain, type DomainStatus, domainStatuses } from "./schema/domains";
export type { CommandExtensions, FeeVersion, FuryVersion, ResponseExtensions } from "./schema/extensions";
export type { Charge, Fee, FeeAgreement, FeeCheck, FeeCommand, Prices } from "./schema/fees";
export type { Draft } from "./schema/fields";
export { type FuryProperty, privacyChange, privacyOf, privacyProperty } from "./schema/fury";
export { type GraceStatus, graceStatuses } from "./schema/grace";
export { type Host, type HostStatus, hostStatuses } from "./schema/hosts";
export { isWrite } from "./schema/messages";
export type { CommandDraft, CommandType, DataType, EppCommand, EppResponse, ResponseData } from "./schema/messages";
export type {
  ResponseDraft,
  ResponseTo,
  Result,
  ResultDetail,
  TransferOperation,
  UnknownElement,
} from "./schema/messages";
export { namespaces } from "./schema/namespaces";
export type { Greeting, MessageQueue } from "./schema/session";
export type { ZonePattern, ZonePeriod } from "./schema/zone-rules";
export type { SystemLimits, Zone } from "./schema/zones";

export {
  type CommandFault,
  decodeCommand,
  type DecodedCommand,
  encodeCommand,
  encodeHello,
  type FaultCode,
} from "./codec/commands";
export { decode, type EppDocument } from "./codec/decode";
export { decodeGreeting, encodeGreeting } from "./codec/greetings";
export type { EncodeOptions } from "./codec/layouts";
export { describeProblem, describeProblems, InvalidDocumentError, type Problem } from "./codec/problems";
export { decodeResponse, encodeResponse } from "./codec/responses";
export { encodeFrame, FrameError, FrameReader, frameText } from "./framing";

export type { ErrorAdvice, ErrorOutcome } from "../srs/errors/advice";
export { EppClient } from "./client/epp-client";
export { type Exchange, NoAnswerError, type NoAnswerReason, NotSentError, type NotSentReason } from "./client/failures";
export { chooseSession, type Session } from "./client/log-in";
export type { EppClientOptions, EppLog, PoolLimits, SendOptions } from "./client/options";
export type { Answer } from "./client/read-reply";
export { describeResult, explainResult, meaningAtLogin, type ResultExplanation } from "./errors/explain-result";
export { isSuccess, knownCiraCodes, knownResults, resultMessage } from "./errors/result-codes";
export { hideSecrets, hideSecretsInText } from "./hide-secrets";
