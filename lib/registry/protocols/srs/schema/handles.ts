import { auditDetails, dateRange, pagedQuery, timestamp, write } from "./common";
import { contactDetails, contactFields, contactFilter } from "./contacts";
import { domain } from "./domains";
import { boolean, element, expected, many, required, string, text } from "./fields";

export const handle = element({
  RegistrarId: required(string),
  ...contactFields,
  CreatedDate: expected(timestamp),
  AuditDetails: auditDetails,
  ChangedDomains: element({ Domain: many(domain) }),
});

export const handleActions = {
  HandleCreate: element({ ...write, HandleId: required(string), ...contactDetails, AuditText: text }),
  HandleUpdate: element({ ...write, HandleId: required(string), Delete: boolean, ...contactDetails, AuditText: text }),
  HandleDetailsQry: element({
    ...pagedQuery,
    HandleIdFilter: many(text),
    SearchDateRange: dateRange,
    ChangedInDateRange: dateRange,
    ContactFilter: contactFilter,
  }),
};
