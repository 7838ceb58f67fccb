import type { ActionName } from "./actions";
import type { Flat } from "./fields";
import type { ResponseHeader, SrsResponse } from "./responses";

type Payload = Exclude<keyof SrsResponse, keyof ResponseHeader | "Error">;

export interface ReplyShape {
  /** A success without these is no answer. */
  needs?: readonly Payload[];
  /** Lists that may be empty. */
  lists?: readonly Payload[];
  may?: readonly Payload[];
}

/** What each action's Response holds when it succeeds. */
export const replies = {
  Whois: { needs: ["Domain"] },
  UDAIValidQry: { needs: ["UDAIValid"] },
  DomainCreate: { needs: ["Domain"] },
  DomainUpdate: { lists: ["Domain"] },
  DomainDetailsQry: { lists: ["Domain"] },
  HandleCreate: { lists: ["Handle"] },
  HandleUpdate: { lists: ["Handle"] },
  HandleDetailsQry: { lists: ["Handle"] },
  GetMessages: { lists: ["Response", "Message"] },
  AckMessage: { may: ["AckResponse"] },
  ResetMsgQ: {},
  ActionDetailsQry: { may: ["RawRequest", "RawResponse"] },
  RegistrarCreate: { lists: ["Registrar"] },
  RegistrarUpdate: { lists: ["Registrar"] },
  RegistrarDetailsQry: { lists: ["Registrar"] },
  RegistrarAccountQry: { lists: ["BillingTrans"] },
  BillingAmountUpdate: { lists: ["BillingAmount"] },
  BillingAmountQry: { lists: ["BillingAmount"] },
  DeferredIncomeSummaryQry: { lists: ["DeferredRegistrarIncome"] },
  DeferredIncomeDetailQry: { lists: ["BillingTrans"] },
  BilledUntilAdjustment: { lists: ["Domain"] },
  AdjustRegistrarAccount: { lists: ["BillingTrans"] },
  SysParamsCreate: { lists: ["SysParam"] },
  SysParamsUpdate: { lists: ["SysParam"] },
  SysParamsQry: { lists: ["SysParam"] },
  RunLogCreate: { lists: ["RunLog"] },
  RunLogQry: { lists: ["RunLog"] },
  ScheduleCreate: { lists: ["Schedule"] },
  ScheduleCancel: { lists: ["Schedule"] },
  ScheduleUpdate: { lists: ["Schedule"] },
  ScheduleQry: { lists: ["Schedule"] },
  AccessControlListQry: { lists: ["AccessControlList"] },
  AccessControlListAdd: { lists: ["AccessControlList"] },
  AccessControlListRemove: { lists: ["AccessControlList"] },
  BuildDnsZoneFiles: { lists: ["RunLog"] },
  GenerateDomainReport: { lists: ["RunLog"] },
} as const satisfies Record<ActionName, ReplyShape>;

type Named<Name extends ActionName, Key extends keyof ReplyShape> =
  (typeof replies)[Name] extends Record<Key, readonly (infer P extends Payload)[]> ? P : never;
type Filled<T> = T extends (infer Row)[] ? [Row, ...Row[]] : T;

/** The successful Response to an action, such as `Reply<"Whois">`. */
export type Reply<Name extends ActionName = ActionName> = {
  [N in Name]: Flat<
    Omit<ResponseHeader, "Action"> & { Action: N } & {
      [P in Named<N, "needs">]: Filled<NonNullable<SrsResponse[P]>>;
    } & { [P in Named<N, "lists">]: NonNullable<SrsResponse[P]> } & Pick<SrsResponse, Named<N, "may">>
  >;
}[Name];
