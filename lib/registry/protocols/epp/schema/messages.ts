import type { NamedElement } from "../../xml";
import { nameCheck, named, names, pendingName } from "./common";
import * as contacts from "./contacts";
import * as domains from "./domains";
import type { CommandExtensions, ResponseExtensions } from "./extensions";
import { type Draft, type Flat, group, type Group, type Of } from "./fields";
import * as hosts from "./hosts";
import { namespaces } from "./namespaces";
import { login, type MessageQueue, pollAck } from "./session";
import * as zones from "./zones";

export interface Layout<T = unknown> {
  namespace: string;
  element: string;
  type: Group<T>;
  /** The child that tells this from others with the same element. It is written even if empty. */
  marker?: string;
  /** The same, as the value of an `op` attribute. */
  op?: string;
}

const within =
  (namespace: string) =>
  <T>(element: string, type: Group<T>, sign: Pick<Layout, "marker" | "op"> = {}): Layout<T> => ({
    namespace,
    element,
    type,
    ...sign,
  });
const epp = within(namespaces.epp);
const domain = within(namespaces.domain);
const contact = within(namespaces.contact);
const host = within(namespaces.host);
const registry = within(namespaces.registry);
const nothing = group({});

export const commandLayouts = {
  login: epp("login", login),
  logout: epp("logout", nothing),
  "poll:request": epp("poll", nothing, { op: "req" }),
  "poll:ack": epp("poll", pollAck, { op: "ack" }),
  "domain:check": domain("check", names),
  "domain:info": domain("info", domains.domainInfo),
  "domain:create": domain("create", domains.domainCreate),
  "domain:update": domain("update", domains.domainUpdate),
  "domain:renew": domain("renew", domains.domainRenew),
  "domain:delete": domain("delete", named),
  "domain:transfer": domain("transfer", domains.domainTransfer),
  "contact:check": contact("check", contacts.contactIds),
  "contact:info": contact("info", contacts.authorisedContactId),
  "contact:create": contact("create", contacts.contactCreate),
  "contact:update": contact("update", contacts.contactUpdate),
  "contact:delete": contact("delete", contacts.contactId),
  "contact:transfer": contact("transfer", contacts.authorisedContactId),
  "host:check": host("check", names),
  "host:info": host("info", named),
  "host:create": host("create", hosts.hostCreate),
  "host:update": host("update", hosts.hostUpdate),
  "host:delete": host("delete", named),
  "zone:check": registry("check", zones.zoneNames),
  "zone:list": registry("info", zones.zoneScope, { marker: "all" }),
  "zone:system": registry("info", nothing, { marker: "system" }),
  "zone:info": registry("info", zones.zoneName),
  "zone:create": registry("create", zones.zoneWrite),
  "zone:update": registry("update", zones.zoneWrite),
  "zone:delete": registry("delete", zones.zoneName),
};

/** A response's data has the type of the command that it answers. A `pending` one comes only by poll. */
export const dataLayouts = {
  "domain:check": domain("chkData", nameCheck),
  "domain:info": domain("infData", domains.domain),
  "domain:create": domain("creData", domains.domainCreated),
  "domain:renew": domain("renData", domains.domainRenewed),
  "domain:transfer": domain("trnData", domains.domainTransferred),
  "domain:pending": domain("panData", pendingName),
  "contact:check": contact("chkData", contacts.contactCheck),
  "contact:info": contact("infData", contacts.contact),
  "contact:create": contact("creData", contacts.contactCreated),
  "contact:transfer": contact("trnData", contacts.contactTransferred),
  "contact:pending": contact("panData", contacts.pendingContact),
  "host:check": host("chkData", nameCheck),
  "host:info": host("infData", hosts.host),
  "host:create": host("creData", hosts.hostCreated),
  "host:pending": host("panData", pendingName),
  "zone:check": registry("chkData", zones.zoneCheck),
  "zone:list": registry("infData", zones.zoneList, { marker: "zoneList" }),
  "zone:system": registry("infData", zones.systemLimits, { marker: "system" }),
  "zone:info": registry("infData", zones.zoneInfo),
  "zone:create": registry("creData", zones.zoneCreated),
};

export const transferOperations = ["request", "query", "approve", "reject", "cancel"] as const;
export type TransferOperation = (typeof transferOperations)[number];

/** An element that the codec has no place for, kept whole. */
export interface UnknownElement extends NamedElement {
  /** `extension`, `resData`, or the path of another parent. Only those in the first two are encoded again. */
  parent: string;
}

export type CommandType = keyof typeof commandLayouts;
export type DataType = keyof typeof dataLayouts;

type Commands = {
  [Type in CommandType]: Flat<
    { type: Type } & Of<(typeof commandLayouts)[Type]["type"]> &
      (Type extends `${string}:transfer` ? { operation: TransferOperation } : unknown) &
      (Type extends keyof CommandExtensions ? { extensions?: CommandExtensions[Type] } : unknown) & {
        unknown?: UnknownElement[];
        clientTransactionId?: string;
      }
  >;
};
type Data = { [Type in DataType]: Flat<{ type: Type } & Of<(typeof dataLayouts)[Type]["type"]>> };

/** A command as it is decoded, such as `EppCommand<"domain:create">`. */
export type EppCommand<Type extends CommandType = CommandType> = Commands[Type];
/** A command as it is given to be sent. */
export type CommandDraft<Type extends CommandType = CommandType> = Draft<Commands[Type]>;
export type ResponseData<Type extends DataType = DataType> = Data[Type];

/** One `value` or `extValue` of a result. */
export interface ResultDetail {
  reason?: string;
  language?: string;
  /** Fury's own four-digit code. */
  ciraCode?: number;
  /** The part of the command that was at fault. It may hold a secret. */
  element?: NamedElement;
  /** What a server gave in place of an element. */
  text?: string;
}

export interface Result {
  code: number;
  message: string;
  language?: string;
  details: ResultDetail[];
}

export interface EppResponse<Data = ResponseData> extends Result {
  /** A failure may have several results. The first is the response's own. */
  otherResults?: Result[];
  queue?: MessageQueue;
  data?: Data;
  extensions: ResponseExtensions;
  unknown: UnknownElement[];
  clientTransactionId?: string;
  serverTransactionId: string;
}

/** A response as a server gives it to be encoded. The message is RFC 5730's unless one is given. */
export type ResponseDraft = Draft<Omit<EppResponse, "message" | "extensions">> & {
  message?: string;
  extensions?: Draft<ResponseExtensions>;
};

export type ResponseTo<Type extends CommandType> = EppResponse<
  Type extends "poll:request" ? ResponseData : Type extends DataType ? Data[Type] : never
>;

/** Whether a command may change anything, so that sending it twice could matter. */
export function isWrite(command: { type: CommandType; operation?: string }): boolean {
  if (command.type.endsWith(":transfer")) return command.operation !== "query";
  return !/:(check|info|list|system|request)$/.test(command.type);
}
