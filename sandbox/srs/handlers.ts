import { type Action, type ActionName, isWrite } from "@/lib/protocols/srs";
import type { Actor } from "@/sandbox/engine/model";
import { registrarOf, requireRole } from "@/sandbox/engine/registrars/store";
import type { Transaction } from "@/sandbox/engine/transaction";
import { domainDetailsQry } from "./actions/domain-details";
import { domainCreate, domainUpdate } from "./actions/domain-writes";
import { handleCreate, handleDetailsQry, handleUpdate } from "./actions/handles";
import { ackMessage, actionDetailsQry, getMessages, resetMsgQ } from "./actions/messages";
import { udaiValidQry, whois } from "./actions/public-queries";
import {
  adjustRegistrarAccount,
  registrarAccountQry,
  registrarDetailsQry,
  registrarUpdate,
} from "./actions/registrars";
import { SrsRefusal } from "./errors";
import type { Handler, Payload } from "./handler";

const handlers: { [Name in ActionName]?: Handler<Name> } = {
  Whois: whois,
  UDAIValidQry: udaiValidQry,
  DomainCreate: domainCreate,
  DomainUpdate: domainUpdate,
  DomainDetailsQry: domainDetailsQry,
  HandleCreate: handleCreate,
  HandleUpdate: handleUpdate,
  HandleDetailsQry: handleDetailsQry,
  GetMessages: getMessages,
  AckMessage: ackMessage,
  ResetMsgQ: resetMsgQ,
  ActionDetailsQry: actionDetailsQry,
  RegistrarAccountQry: registrarAccountQry,
  RegistrarDetailsQry: registrarDetailsQry,
  RegistrarUpdate: registrarUpdate,
  AdjustRegistrarAccount: adjustRegistrarAccount,
};

export async function handle(tx: Transaction, actor: Actor, action: Action): Promise<Payload> {
  const sender = registrarOf(tx, actor.audit.registrarId);
  const handler = handlers[action.Action] as Handler<ActionName> | undefined;
  if (!handler) {
    requireRole(sender, "Registry");
    throw new SrsRefusal("UNKNOWN_TRANSACTION_TYPE", "This registry does not support the action", [action.Action]);
  }
  if (!isWrite(action)) requireRole(sender, action.Action === "Whois" ? "Whois" : "Query");
  return handler(tx, actor, action);
}
