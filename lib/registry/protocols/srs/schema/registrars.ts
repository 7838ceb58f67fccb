import { auditDetails, dateRange, query, write } from "./common";
import { contact } from "./contacts";
import { element, many, oneOf, required, string, text } from "./fields";

export const roleName = oneOf([
  "Registrar",
  "Registry",
  "Whois",
  "Query",
  "CreateDomain",
  "UpdateDomain",
  "UpdateAnyDomainDisclosure",
  "TransferDomain",
  "CancelDomain",
  "UncancelDomain",
  "UpdateRegistrar",
  "Administer",
  "Supervisor",
  "Connect",
  "ReleaseDomain",
  "QueryACL",
  "UpdateACL",
  "QueryRegACL",
  "QueryAllDomains",
]);

const access = {
  EncryptKeys: element({ EncryptKey: many(text) }),
  EPPAuth: element({ Password: required(string) }),
  Allowed2LDs: element({ SecondLD: many(element({ DomainName: required(string) })) }),
  Roles: element({ Role: many(element({ RoleName: required(roleName) })) }),
};

const account = {
  RegistrarId: required(string),
  Name: required(string),
  AccRef: required(string),
  URL: string,
  RegistrarPublicContact: required(contact),
  RegistrarSRSContact: required(contact),
  DefaultTechnicalContact: required(contact),
  ...access,
};

export const registrar = element({ ...account, AuditDetails: auditDetails });

export const registrarActions = {
  RegistrarCreate: element({ ...write, ...account, AuditText: text }),
  RegistrarUpdate: element({
    ...write,
    Name: string,
    AccRef: string,
    URL: string,
    RegistrarPublicContact: contact,
    RegistrarSRSContact: contact,
    DefaultTechnicalContact: contact,
    ...access,
    AuditText: text,
  }),
  RegistrarDetailsQry: element({ ...query, RegistrarId: string, NameFilter: string, ResultDateRange: dateRange }),
};
