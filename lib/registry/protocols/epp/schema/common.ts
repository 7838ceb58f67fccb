import { group, type Group, many, type Of, one, optional } from "./fields";
import * as v from "./values";

export const period = group({
  value: one(".", v.integer(1, 99)),
  unit: one("@unit", v.spelt({ years: "y", months: "m" })),
});
export type Period = Of<typeof period>;

export const ipAddress = group({
  address: one(".", v.token(3, 45)),
  version: one("@ip", v.choice("v4", "v6"), "v4"),
});
export type IpAddress = Of<typeof ipAddress>;

export interface Status<Word extends string = string> {
  status: Word;
  reason?: string;
  language?: string;
}

export function status<Word extends string>(words: readonly Word[]): Group<Status<Word>> {
  const fields = {
    status: one("@s", v.choice(...words)),
    reason: optional(".", v.line()),
    language: optional("@lang", v.language),
  };
  return { kind: "group", fields };
}

export const authCode = v.line();

export const authorisation = {
  authCode: optional("authInfo/pw", authCode),
  /** Set if the code is a contact's, not the object's own. */
  authCodeOwner: optional("authInfo/pw/@roid", v.repositoryId),
};

export const checkReason = {
  reason: optional("reason", v.token(1, 32)),
  reasonLanguage: optional("reason/@lang", v.language),
};

export const nameCheck = group({
  results: many("cd", group({ name: one("name", v.label), available: one("name/@avail", v.bit), ...checkReason }), 1),
});

export const transferState = {
  status: one(
    "trStatus",
    v.choice("pending", "clientApproved", "clientCancelled", "clientRejected", "serverApproved", "serverCancelled"),
  ),
  requestedBy: one("reID", v.clientId),
  requestedAt: one("reDate", v.dateTime),
  /** Who must act on it, or did. */
  actionBy: one("acID", v.clientId),
  actionAt: one("acDate", v.dateTime),
};

/** Which command a notice of a finished action is about. */
export const pendingAction = {
  clientTransactionId: optional("paTRID/epp:clTRID", v.transactionId),
  serverTransactionId: one("paTRID/epp:svTRID", v.transactionId),
  completedAt: one("paDate", v.dateTime),
};

export const pendingName = group({
  name: one("name", v.label),
  succeeded: one("name/@paResult", v.bit),
  ...pendingAction,
});

export const named = group({ name: one("name", v.label) });
export const names = group({ names: many("name", v.label, 1) });
