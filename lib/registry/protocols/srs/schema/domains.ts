import { auditDetails, dateRange, pagedQuery, query, timestamp, timestampFields, write } from "./common";
import { contact, contactFilter } from "./contacts";
import { boolean, count, element, many, oneOf, oneOrMore, required, string, text, withdrawn } from "./fields";

export const server = element({ FQDN: required(string), IP4Addr: string, IP6Addr: string });
export const ds = element({
  KeyTag: required(count),
  Algorithm: required(count),
  DigestType: required(count),
  Digest: required(text),
});

const nameServers = element({ Server: many(server) });
const dnssec = element({ DS: many(ds) });

export const domain = element({
  DomainName: required(string),
  DomainNameUnicode: string,
  DomainNameUnicodeHex: string,
  DomainNameLanguage: string,
  RegistrantRef: string,
  RegistrarName: string,
  Status: string,
  Delegate: boolean,
  Term: count,
  RegistrarId: string,
  UDAI: string,
  DisclosureMask: count,
  RegistrationId: string,
  NameServers: nameServers,
  Linked3lds: element({ Linked3ld: many(element({ domainname: required(string) })) }),
  DNSSEC: dnssec,
  RegistrantContact: contact,
  RegistrarPublicContact: contact,
  AdminContact: contact,
  TechnicalContact: contact,
  BilledUntil: timestamp,
  RegisteredDate: timestamp,
  CancelledDate: timestamp,
  LockedDate: timestamp,
  DefaultContacts: element({ AdminContact: boolean, TechnicalContact: boolean }),
  AuditDetails: auditDetails,
});

export const domainTransfer = element(
  { RegistrarName: required(string), ...timestampFields, TransferredDomain: oneOrMore(text) },
  { isTimestamp: true },
);

export const fieldList = element({
  Status: boolean,
  NameServers: boolean,
  DNSSEC: boolean,
  RegistrantContact: boolean,
  RegisteredDate: boolean,
  AdminContact: boolean,
  TechnicalContact: boolean,
  LockedDate: boolean,
  Delegate: boolean,
  RegistrarId: boolean,
  RegistrarName: boolean,
  RegistrantRef: boolean,
  LastActionId: boolean,
  ChangedByRegistrarId: boolean,
  Term: boolean,
  BilledUntil: boolean,
  CancelledDate: boolean,
  AuditText: boolean,
  EffectiveFrom: boolean,
  DefaultContacts: boolean,
});

const settings = {
  AdminContact: contact,
  TechnicalContact: contact,
  NameServers: nameServers,
  DNSSEC: dnssec,
  AuditText: text,
};

export const domainActions = {
  Whois: element({ ...query, DomainName: required(string), FullResult: boolean, SourceIP: string }),
  UDAIValidQry: element({ ...query, DomainName: required(string), UDAI: required(string) }),

  DomainCreate: element({
    ...write,
    DomainName: required(string),
    DomainNameUnicode: string,
    DomainNameLanguage: string,
    RegistrantRef: string,
    Term: required(count),
    Delegate: boolean,
    RegistrantContact: required(contact),
    ...settings,
  }),

  DomainUpdate: element({
    ...write,
    UDAI: string,
    NewUDAI: boolean,
    RegistrantRef: string,
    Term: count,
    Delegate: boolean,
    Renew: boolean,
    NoAutoRenew: boolean,
    Lock: boolean,
    Cancel: boolean,
    Release: boolean,
    DisclosureMask: count,
    ConvertContactsToHandles: boolean,
    FullResult: boolean,
    DomainNameFilter: oneOrMore(text),
    RegistrantContact: contact,
    ...settings,
  }),

  DomainDetailsQry: element({
    ...pagedQuery,
    Status: oneOf(["Active", "PendingRelease"]),
    Delegate: boolean,
    Term: count,
    RegistrantRef: string,
    ShowHistory: boolean,
    DomainNameFilter: many(text),
    NameServerFilter: element({ ServerFilter: oneOrMore(element({ FQDN: string, IP4Addr: string, IP6Addr: string })) }),
    DNSSECFilter: element({
      DSFilter: oneOrMore(element({ KeyTag: count, Algorithm: count, DigestType: count, Digest: text })),
    }),
    RegistrantContactFilter: contactFilter,
    AdminContactFilter: contactFilter,
    TechnicalContactFilter: contactFilter,
    ResultDateRange: withdrawn(dateRange),
    SearchDateRange: withdrawn(dateRange),
    ChangedInDateRange: withdrawn(dateRange),
    RegisteredDateRange: dateRange,
    LockedDateRange: dateRange,
    CancelledDateRange: dateRange,
    BilledUntilDateRange: dateRange,
    AuditTextFilter: text,
    ActionIdFilter: text,
    FieldList: fieldList,
  }),
};
