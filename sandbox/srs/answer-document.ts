import { randomInt, randomUUID } from "node:crypto";
import {
  type Action,
  type ActionName,
  currentVersion,
  encodeDocument,
  formEscape,
  isWrite,
  type Problem,
  type ResponseDocument,
  type SrsResponse,
  toTimestamp,
  transIdOf,
} from "@/lib/registry/protocols/srs";
import { MB } from "@/lib/registry/protocols/xml";
import type { Actor } from "@/sandbox/engine/model";
import { applyParameters } from "@/sandbox/engine/parameters/store";
import { invalidField } from "@/sandbox/engine/refusal";
import { isRegistry, registrarOf } from "@/sandbox/engine/registrars/store";
import { attempt, type Transaction } from "@/sandbox/engine/transaction";
import { findFirstAnswer, recordAnswer, saveExchange } from "./action-log";
import { type AnyRefusal, isRefusal, SrsRefusal, toSrsError } from "./errors";
import type { Payload } from "./handler";
import { handle, isRegistrysOwn } from "./handlers";
import type { VerifiedRequest } from "./read-request";
import { FRONT_END_ID } from "./wire/messages";

const MAX_ACTION_ID_LENGTH = 255;
/** Form encoding makes a reply of this length nearly as much as a client takes. */
const MAX_REPLY_BYTES = 16 * MB;
const DRAFT_VERSION = { VerMajor: "5", VerMinor: "4" };
const changeTheRules: ActionName[] = ["SysParamsUpdate", "BillingAmountUpdate"];

/** Answers each action in turn: one that is refused undoes none of the others. Gives the reply's XML. */
export async function answerDocument(
  opened: Transaction,
  request: VerifiedRequest,
  readOnly: boolean,
): Promise<string> {
  let tx = opened;
  const { document, senderId } = request;
  const registrarId = effectiveRegistrarId(tx, request);
  const documentId = randomUUID();
  const header = {
    FeId: FRONT_END_ID,
    // Past 2^53, as the real ones were, so that a client that reads it as a number is found out.
    FeSeq: `${tx.now.getTime() / 1000}${randomInt(1e6, 1e7)}`,
    OrigRegistrarId: String(senderId),
    RecipientRegistrarId: String(registrarId),
    FeTimeStamp: toTimestamp(tx.now),
  };
  let recorded = false;

  async function answer(action: Action, badValue: Problem | undefined): Promise<SrsResponse> {
    const TransId = transIdOf(action);
    const respond = (payload: Payload): SrsResponse => ({ Action: action.Action, ...header, TransId, ...payload });
    const refuse = (refusal: AnyRefusal): SrsResponse => respond({ Error: toSrsError(refusal) });
    const text = "AuditText" in action ? action.AuditText : undefined;
    const actor: Actor = {
      registrar: registrarOf(tx, isWrite(action) && isRegistrysOwn(action) ? senderId : registrarId),
      audit: { registrarId: senderId, actionId: TransId ?? "", text },
    };
    const run = async (work: () => Promise<Payload>): Promise<SrsResponse> => {
      if (badValue) return refuse(invalidField(badValue.value, badValue.field));
      try {
        return respond(await work());
      } catch (error) {
        if (isRefusal(error)) return refuse(error);
        throw error;
      }
    };
    if (!isWrite(action)) return run(() => handle(tx, actor, action));

    if (action.ActionId.trim() === "" || action.ActionId.length > MAX_ACTION_ID_LENGTH) {
      return refuse(invalidField(action.ActionId, "ActionId"));
    }
    const first = await findFirstAnswer(tx, actor, action);
    if (first?.identical) return first.response;
    if (first) return refuse(new SrsRefusal("ACTION_ID_ALREADY_USED", "The id was used before", [action.ActionId]));
    // Not recorded, so the same id can be sent again later.
    if (readOnly) return refuse(new SrsRefusal("SYSTEM_READONLY", "The registry is not accepting writes"));

    const response = await run(() => attempt(tx, () => handle(tx, actor, action)));
    await recordAnswer(tx, actor, action, response, documentId);
    recorded = true;
    if (changeTheRules.includes(action.Action)) tx = { ...tx, zones: await applyParameters(tx, tx.zones) };
    return response;
  }

  const responses: SrsResponse[] = [];
  let bytes = 0;
  for (const [index, action] of document.Actions.entries()) {
    responses.push(await answer(action, request.badValues.get(index)));
    // Judged as it grows, by its JSON, which is about as long: a short request can ask for millions of rows.
    bytes += JSON.stringify(responses.at(-1)).length;
    if (bytes > MAX_REPLY_BYTES) {
      throw new SrsRefusal("RESPONSE_TOO_LARGE", "The reply would be too large", [String(MAX_REPLY_BYTES)]);
    }
  }

  const Root = document.Root === "SRSRequest" ? "SRSResponse" : "NZSRSResponse";
  const version = responses.some(isWithdrawn) ? DRAFT_VERSION : currentVersion;
  const reply: ResponseDocument = { Root, ...version, RegistrarId: String(registrarId), Response: responses };
  const response = encodeDocument(reply);
  if (recorded) {
    await saveExchange(tx, documentId, {
      escapedRequest: formEscape(request.xml),
      signature: request.signature,
      response,
    });
  }
  return response;
}

/** Version 8.0 cannot name these two actions, in an answer or in a stored one. */
function isWithdrawn({ Action, Response = [], Message = [] }: SrsResponse): boolean {
  const stored = [...Response, ...Message.map((message) => message.Response)];
  return Action === "BuildDnsZoneFiles" || Action === "GenerateDomainReport" || stored.some(isWithdrawn);
}

/** Only the registry may act for another registrar. */
function effectiveRegistrarId(tx: Transaction, { document, senderId }: VerifiedRequest): number {
  const named = document.RegistrarId;
  if (named === undefined || named === String(senderId)) return senderId;
  if (!isRegistry(registrarOf(tx, senderId))) {
    throw new SrsRefusal("INCORRECT_EFFECTIVE_REGISTRAR", "A registrar may act only for itself", [named]);
  }
  if (!tx.registrars.has(Number(named))) {
    throw new SrsRefusal("EFFECTIVE_REGISTRAR_DOES_NOT_EXIST", "There is no such registrar", [named]);
  }
  return Number(named);
}
