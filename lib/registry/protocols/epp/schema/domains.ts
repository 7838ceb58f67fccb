import { authCode, authorisation, ipAddress, period, status, transferState } from "./common";
import { atMostOne, flag, group, many, type Of, one, optional } from "./fields";
import * as v from "./values";

export const domainStatuses = [
  "clientDeleteProhibited",
  "clientHold",
  "clientRenewProhibited",
  "clientTransferProhibited",
  "clientUpdateProhibited",
  "inactive",
  "ok",
  "pendingCreate",
  "pendingDelete",
  "pendingRenew",
  "pendingTransfer",
  "pendingUpdate",
  "serverDeleteProhibited",
  "serverHold",
  "serverRenewProhibited",
  "serverTransferProhibited",
  "serverUpdateProhibited",
] as const;
export type DomainStatus = (typeof domainStatuses)[number];

const name = one("name", v.label);
const statuses = many("status", status(domainStatuses), 0, 11);
const contacts = many(
  "contact",
  group({ id: one(".", v.clientId), role: optional("@type", v.choice("admin", "billing", "tech")) }),
);
const nameServers = {
  /** Names of host objects. */
  nameServers: many("ns/hostObj", v.label),
  /** In their place, at a registry that has no host objects. */
  hostAttributes: many(
    "ns/hostAttr",
    group({ name: one("hostName", v.label), addresses: many("hostAddr", ipAddress) }),
  ),
};
const oneHostModel = atMostOne("nameServers", "hostAttributes");

export const domainInfo = group({
  name,
  hosts: optional("name/@hosts", v.spelt({ all: "all", delegated: "del", subordinate: "sub", none: "none" })),
  ...authorisation,
});

export const domainCreate = group(
  {
    name,
    period: optional("period", period),
    ...nameServers,
    registrant: optional("registrant", v.clientId),
    contacts,
    authCode: one("authInfo/pw", authCode),
  },
  oneHostModel,
);

export const domainRenew = group({
  name,
  /** The day, such as 2027-03-14, of the expiry that is to be extended. */
  currentExpiry: one("curExpDate", v.date),
  period: optional("period", period),
});

export const domainTransfer = group({ name, period: optional("period", period), ...authorisation });

const links = group({ ...nameServers, contacts, statuses }, oneHostModel);

export const domainUpdate = group({
  name,
  add: optional("add", links),
  remove: optional("rem", links),
  change: optional(
    "chg",
    group(
      {
        registrant: optional("registrant", v.clearable(v.token(0, 16))),
        authCode: optional("authInfo/pw", authCode),
        removeAuthCode: flag("authInfo/null"),
      },
      atMostOne("authCode", "removeAuthCode"),
    ),
  ),
});

const expiresAt = optional("exDate", v.dateTime);

export const domain = group(
  {
    name,
    repositoryId: one("roid", v.repositoryId),
    statuses,
    registrant: optional("registrant", v.clientId),
    contacts,
    ...nameServers,
    /** Hosts whose names are under this domain. */
    childHosts: many("host", v.label),
    /** The registrar that holds it. */
    sponsor: one("clID", v.clientId),
    createdBy: optional("crID", v.clientId),
    createdAt: optional("crDate", v.dateTime),
    updatedBy: optional("upID", v.clientId),
    updatedAt: optional("upDate", v.dateTime),
    expiresAt,
    transferredAt: optional("trDate", v.dateTime),
    ...authorisation,
  },
  oneHostModel,
);
export type Domain = Of<typeof domain>;

export const domainCreated = group({ name, createdAt: one("crDate", v.dateTime), expiresAt });
export const domainRenewed = group({ name, expiresAt });
export const domainTransferred = group({ name, ...transferState, expiresAt });
