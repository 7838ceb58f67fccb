import type { Action, ActionName, RoleName } from "@/lib/registry/protocols/srs";
import type { Actor } from "@/sandbox/engine/model";
import { registrarOf, requireRole } from "@/sandbox/engine/registrars/store";
import type { Transaction } from "@/sandbox/engine/transaction";
import { accessControlListAdd, accessControlListQry, accessControlListRemove } from "./actions/access-lists";
import * as billing from "./actions/billing";
import { domainDetailsQry } from "./actions/domain-details";
import { domainCreate, domainUpdate } from "./actions/domain-writes";
import { handleCreate, handleDetailsQry, handleUpdate } from "./actions/handles";
import * as jobs from "./actions/jobs";
import { ackMessage, actionDetailsQry, getMessages, resetMsgQ } from "./actions/messages";
import { sysParamsQry, sysParamsWrite } from "./actions/parameters";
import { udaiValidQry, whois } from "./actions/public-queries";
import { registrarCreate, registrarDetailsQry, registrarUpdate } from "./actions/registrars";
import type { Handler, Payload } from "./handler";

/** The sender needs the role, or one of the others. A command may go on to ask for more. */
type Entry<Name extends ActionName> = [handler: Handler<Name>, role: RoleName, ...others: RoleName[]];

export const handlers: { [Name in ActionName]: Entry<Name> } = {
  Whois: [whois, "Whois"],
  UDAIValidQry: [udaiValidQry, "Query"],
  DomainCreate: [domainCreate, "CreateDomain", "Registry"],
  DomainUpdate: [domainUpdate, "UpdateDomain", "TransferDomain"],
  DomainDetailsQry: [domainDetailsQry, "Query"],
  HandleCreate: [handleCreate, "UpdateDomain", "CreateDomain"],
  HandleUpdate: [handleUpdate, "UpdateDomain", "CreateDomain"],
  HandleDetailsQry: [handleDetailsQry, "Query"],
  GetMessages: [getMessages, "Query"],
  AckMessage: [ackMessage, "Query"],
  ResetMsgQ: [resetMsgQ, "Query"],
  ActionDetailsQry: [actionDetailsQry, "Query"],
  RegistrarAccountQry: [billing.registrarAccountQry, "Query"],
  RegistrarDetailsQry: [registrarDetailsQry, "Query"],
  RegistrarUpdate: [registrarUpdate, "UpdateRegistrar", "Registry"],
  RegistrarCreate: [registrarCreate, "Registry"],
  AdjustRegistrarAccount: [billing.adjustRegistrarAccount, "Registry"],
  BilledUntilAdjustment: [billing.billedUntilAdjustment, "Registry"],
  BillingAmountQry: [billing.billingAmountQry, "Registry"],
  BillingAmountUpdate: [billing.billingAmountUpdate, "Registry"],
  DeferredIncomeSummaryQry: [billing.deferredIncomeSummaryQry, "Registry"],
  DeferredIncomeDetailQry: [billing.deferredIncomeDetailQry, "Registry"],
  SysParamsCreate: [sysParamsWrite, "Registry"],
  SysParamsUpdate: [sysParamsWrite, "Registry"],
  SysParamsQry: [sysParamsQry, "Registry"],
  ScheduleCreate: [jobs.scheduleCreate, "Registry"],
  ScheduleUpdate: [jobs.scheduleUpdate, "Registry"],
  ScheduleCancel: [jobs.scheduleCancel, "Registry"],
  ScheduleQry: [jobs.scheduleQry, "Registry"],
  RunLogCreate: [jobs.runLogCreate, "Registry"],
  RunLogQry: [jobs.runLogQry, "Registry"],
  BuildDnsZoneFiles: [jobs.runNow, "Registry"],
  GenerateDomainReport: [jobs.runNow, "Registry"],
  AccessControlListAdd: [accessControlListAdd, "UpdateACL", "Registry"],
  AccessControlListRemove: [accessControlListRemove, "UpdateACL", "Registry"],
  AccessControlListQry: [accessControlListQry, "QueryACL", "QueryRegACL", "Registry"],
};

/** An action whose answer is none of the business of a registrar that it is sent for. */
export function isRegistrysOwn({ Action }: Action): boolean {
  if (Action === "AdjustRegistrarAccount" || Action === "BilledUntilAdjustment") return false;
  return handlers[Action][1] === "Registry" || handlers[Action][1] === "UpdateACL";
}

export async function handle(tx: Transaction, actor: Actor, action: Action): Promise<Payload> {
  const sender = registrarOf(tx, actor.audit.registrarId);
  const [handler, role, ...others] = handlers[action.Action] as Entry<ActionName>;
  if (!others.some((other) => sender.roles.includes(other))) requireRole(sender, role);
  if (action.Action !== "Whois") requireRole(sender, "Connect");
  return handler(tx, actor, action);
}
