import { ipAddress, status } from "./common";
import { group, many, type Of, one, optional } from "./fields";
import * as v from "./values";

export const hostStatuses = [
  "clientDeleteProhibited",
  "clientUpdateProhibited",
  "linked",
  "ok",
  "pendingCreate",
  "pendingDelete",
  "pendingTransfer",
  "pendingUpdate",
  "serverDeleteProhibited",
  "serverUpdateProhibited",
] as const;
export type HostStatus = (typeof hostStatuses)[number];

const name = one("name", v.label);
const addresses = many("addr", ipAddress);
const links = group({ addresses, statuses: many("status", status(hostStatuses), 0, 7) });

export const hostCreate = group({ name, addresses });

export const hostUpdate = group({
  name,
  add: optional("add", links),
  remove: optional("rem", links),
  newName: optional("chg/name", v.label),
});

export const host = group({
  name,
  repositoryId: one("roid", v.repositoryId),
  statuses: many("status", status(hostStatuses), 1, 7),
  addresses,
  sponsor: one("clID", v.clientId),
  createdBy: one("crID", v.clientId),
  createdAt: one("crDate", v.dateTime),
  updatedBy: optional("upID", v.clientId),
  updatedAt: optional("upDate", v.dateTime),
  transferredAt: optional("trDate", v.dateTime),
});
export type Host = Of<typeof host>;

export const hostCreated = group({ name, createdAt: one("crDate", v.dateTime) });
