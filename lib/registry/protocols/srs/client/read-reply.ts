import { PgpError, type PublicKey, verifyDetached } from "../../pgp";
import { clockSkewMs } from "../../pgp/policy";
import { TooLargeError, XmlError } from "../../xml";
import { decodeResponse } from "../codec/decode";
import type { Problem } from "../codec/problems";
import { describeError } from "../errors/explain-error";
import { decodeForm, FormError } from "../form";
import type { Action } from "../schema/actions";
import type { ResponseDocument } from "../schema/documents";
import {
  DocumentError,
  type Exchange,
  NoAnswerError,
  type NoAnswerReason,
  type RawReply,
  type SignedXml,
} from "./failures";
import { type ActionResult, findMismatch, toResult } from "./match-reply";
import { replyLimits } from "./reply-limits";
import type { HttpReply } from "./transport";

export interface Answer<Results = ActionResult[]> {
  /** One for each action, in order. */
  results: Results;
  exchange: Exchange;
  document: ResponseDocument;
  /** Where the reply departs from the schema. Real replies sometimes do, so this alone refuses nothing. */
  problems: Problem[];
}

export interface Expectation {
  request: SignedXml;
  actions: readonly Action[];
  /** Ours, and that of the registrar we act for. */
  registrarIds: readonly string[];
  registryKeys: readonly PublicKey[];
  allowLegacy?: boolean;
  sentAt: Date;
}

/** Believes a reply only if the registry signed it and it answers this request. Its HTTP status proves nothing. */
export async function readReply(http: HttpReply, expected: Expectation): Promise<Answer> {
  const { request, actions } = expected;
  const { bytes, reply } = unpack(http);
  const distrust = (reason: NoAnswerReason, message: string, cause?: Error): NoAnswerError =>
    new NoAnswerError(reason, message, { request, reply }, { cause });

  const { signature } = reply;
  if (!signature) throw distrust("unsigned", describeUnsigned(bytes, http.status, request));
  try {
    const { signedAt } = await verifyDetached(bytes, signature, expected.registryKeys, {
      allowLegacy: expected.allowLegacy,
    });
    // With no actions, the request was one that we could not read, so it may have asked for anything.
    const { document, problems } = decodeResponse(bytes, actions.length > 0 ? { limits: replyLimits(actions) } : {});
    const exchange = { request, reply: { ...reply, signature } };

    const mismatch = findMismatch(document, actions, expected.registrarIds);
    if (mismatch) throw distrust("other-request", `The reply is not for this request: ${mismatch}.`);
    if (document.Error) {
      if (document.Response) throw distrust("malformed", "The reply holds both an Error and a Response.");
      if (signedAt.getTime() >= expected.sentAt.getTime() - clockSkewMs)
        throw new DocumentError(document.Error, exchange);
      throw distrust(
        "other-request",
        `The reply is an error signed at ${signedAt.toISOString()}, before this request was sent.`,
      );
    }
    if (!document.Response) throw distrust("malformed", "The reply holds no Response.");
    const results = document.Response.map((response, index) => {
      const result = toResult(actions[index] as Action, response);
      if ("lacks" in result) throw distrust("malformed", `The reply to ${response.Action} has no ${result.lacks}.`);
      return result;
    });
    return { results, exchange, document, problems };
  } catch (error) {
    if (error instanceof NoAnswerError || error instanceof DocumentError) throw error;
    const cause = error instanceof Error ? error : new Error(String(error));
    if (cause instanceof PgpError)
      throw distrust("bad-signature", `The reply cannot be trusted. ${cause.message}`, cause);
    throw distrust(
      cause instanceof TooLargeError ? "too-large" : "malformed",
      `The reply cannot be read. ${cause.message}`,
      cause,
    );
  }
}

function unpack({ status, body }: HttpReply): { bytes: Buffer; reply: RawReply } {
  try {
    const form = decodeForm(body);
    const bytes = form.get("r");
    const signature = form.get("s")?.toString() || undefined;
    if (bytes) return { bytes, reply: { xml: bytes.toString(), signature, httpStatus: status } };
  } catch (error) {
    if (!(error instanceof FormError)) throw error;
  }
  const bytes = body.subarray(0, 65_536);
  return { bytes, reply: { xml: bytes.toString(), httpStatus: status } };
}

// The registry leaves some of its own errors unsigned. They help a person, though they prove nothing.
function describeUnsigned(bytes: Buffer, status: number, request: SignedXml): string {
  try {
    const { Error: error } = decodeResponse(bytes, { limits: replyLimits([]) }).document;
    const claim = error ? ` It says: ${describeError(error, request.xml)}` : "";
    return `The reply is not signed, so it cannot be trusted.${claim}`;
  } catch (error) {
    if (!(error instanceof XmlError)) throw error;
    return `The reply (HTTP ${status}) is not a signed SRS document.`;
  }
}
