import { formEscape } from "@/lib/registry/protocols/srs";
import { acknowledgeAllMessages, acknowledgeMessage } from "@/sandbox/engine/messages/acknowledge-messages";
import { findMessages, type MessageFilter } from "@/sandbox/engine/messages/find-messages";
import { isRegistry } from "@/sandbox/engine/registrars/store";
import { loadExchange } from "@/sandbox/srs/action-log";
import { SrsRefusal } from "@/sandbox/srs/errors";
import { type Handler, readOwnId, readRegistrarId } from "@/sandbox/srs/handler";
import { readRange } from "@/sandbox/srs/wire/dates";
import { writeMessage } from "@/sandbox/srs/wire/messages";
import { readPaging, writePaging } from "@/sandbox/srs/wire/paging";

export const getMessages: Handler<"GetMessages"> = async (tx, { registrar }, action) => {
  if (!action.ActionId && !action.TransDateRange && !action.QueueMode && !action.TypeFilter) {
    throw new SrsRefusal("NO_MESSAGE_FILTER_VALUES", "Give an ActionId, a TransDateRange, a TypeFilter or QueueMode");
  }
  const origin = action.OriginatingRegistrarId;
  const filter: MessageFilter = {
    recipientId: readOwnId(registrar, action.RecipientRegistrarId, "RecipientRegistrarId"),
    originId: origin === "OTHERS" ? "others" : origin ? readRegistrarId(origin, "OriginatingRegistrarId") : undefined,
    actionId: action.ActionId,
    auditText: action.AuditTextFilter,
    created: readRange(action.TransDateRange),
    queuedOnly: action.QueueMode,
    kinds: action.TypeFilter?.map(({ Type }) => (Type === "third-party" ? "from-others" : "with-codes")),
  };
  const paging = readPaging(action);
  const page = await findMessages(tx, filter, paging);
  const responses = page.rows.map((message) => writeMessage(tx, message));
  if (!action.QueueMode || paging === "count") return { ...writePaging(page), Response: responses };

  const { count = 0 } = await findMessages(tx, filter, "count");
  const Message = responses.map((Response, index) => ({ Remaining: count - paging.skip - index - 1, Response }));
  return { ...writePaging(page), Message };
};

export const ackMessage: Handler<"AckMessage"> = async (tx, { registrar }, { OriginatingRegistrarId, TransId }) => {
  await acknowledgeMessage(
    tx,
    registrar.id,
    readRegistrarId(OriginatingRegistrarId, "OriginatingRegistrarId"),
    TransId,
  );
  return { AckResponse: { OriginatingRegistrarId, TransId } };
};

export const resetMsgQ: Handler<"ResetMsgQ"> = async (tx, { registrar }) => {
  await acknowledgeAllMessages(tx, registrar.id);
  return { Rows: 0 };
};

/** An id that was never used, or not for this registrar, is an empty success. */
export const actionDetailsQry: Handler<"ActionDetailsQry"> = async (tx, { registrar }, action) => {
  const origin = action.OriginatingRegistrarId;
  const senderId = origin ? readRegistrarId(origin, "OriginatingRegistrarId") : registrar.id;
  const exchange = await loadExchange(tx, senderId, action.ActionId);
  if (!exchange || (exchange.registrarId !== registrar.id && !isRegistry(registrar))) return { Rows: 0 };
  return {
    RawRequest: { XML: exchange.escapedRequest, Signature: exchange.signature },
    RawResponse: { XML: formEscape(exchange.response), Signature: "not stored" },
  };
};
