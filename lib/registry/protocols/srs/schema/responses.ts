import { actionNames, actions } from "./actions";
import { accessControlList, runLog, schedule, sysParam } from "./administration";
import { billingAmount, billingTrans, deferredRegistrarIncome } from "./billing";
import { timestamp } from "./common";
import { domain, domainTransfer } from "./domains";
import {
  boolean,
  count,
  element,
  type ElementField,
  type Field,
  many,
  oneOf,
  required,
  string,
  text,
  type Unknown,
  type Values,
  withdrawn,
} from "./fields";
import { handle } from "./handles";
import { registrar } from "./registrars";

export const error = element({
  ErrorId: required(string),
  Severity: required(string),
  Hint: required(string),
  Description: required(text),
  ErrorDetails: many(text),
});

export const rawDocument = element({ XML: required(text), Signature: required(text) });

const header = {
  Action: required(
    oneOf(
      [...actionNames.filter((name) => !actions[name].withdrawn), "UnknownTransaction", "DomainTransfer"],
      [...actionNames.filter((name) => actions[name].withdrawn), "BillingExtract", "SetBillingAmount"],
    ),
  ),
  FeId: required(string),
  FeSeq: required(string),
  OrigRegistrarId: required(string),
  RecipientRegistrarId: string,
  TransId: string,
  Rows: count,
  Count: count,
  MoreRowsAvailable: boolean,
  FeTimeStamp: required(timestamp),
};

const payloads = {
  Error: error,
  Domain: many(domain),
  UDAIValid: element({ Valid: required(boolean) }),
  DomainTransfer: domainTransfer,
  BillingTrans: many(billingTrans),
  DeferredRegistrarIncome: many(deferredRegistrarIncome),
  Registrar: many(registrar),
  SysParam: many(sysParam),
  RunLog: many(runLog),
  Schedule: many(schedule),
  AccessControlList: many(accessControlList),
  RawRequest: rawDocument,
  RawResponse: rawDocument,
  BillingAmount: many(billingAmount),
  Handle: many(handle),
  AckResponse: element({
    OriginatingRegistrarId: required(string),
    TransId: required(string),
    Remaining: withdrawn(count),
  }),
};

export type ResponseHeader = Values<typeof header>;

// A message is a stored Response, and TypeScript cannot infer a type that holds itself.
export interface SrsResponse extends Values<typeof header & typeof payloads> {
  Response?: SrsResponse[];
  Message?: Message[];
}

export interface Message {
  Remaining?: number;
  Response: SrsResponse;
  $unknown?: Unknown;
}

const fields: Record<string, Field> = { ...header, ...payloads };
const lone = [...Object.keys(payloads).filter((name) => !name.startsWith("Raw")), "Response", "Message"];

export const response: ElementField<SrsResponse> = {
  always: false,
  shape: { kind: "element", fields, alternatives: [...lone.map((name) => [name]), ["RawRequest", "RawResponse"]] },
};
fields.Response = many(response);
fields.Message = many(element({ Remaining: count, Response: required(response) }));
