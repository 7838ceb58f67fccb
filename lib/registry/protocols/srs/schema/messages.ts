import { dateRange, pagedQuery, query, write } from "./common";
import { boolean, element, many, oneOf, required, string, text } from "./fields";

export const messageActions = {
  GetMessages: element({
    ...pagedQuery,
    OriginatingRegistrarId: string,
    ActionId: string,
    RecipientRegistrarId: string,
    QueueMode: boolean,
    TransDateRange: dateRange,
    AuditTextFilter: text,
    TypeFilter: many(element({ Type: required(oneOf(["third-party", "server-generated-data"])) })),
  }),
  AckMessage: element({ ...write, OriginatingRegistrarId: required(string), TransId: required(string) }),
  ResetMsgQ: element(write),
  ActionDetailsQry: element({ ...query, ActionId: required(string), OriginatingRegistrarId: string }),
};
