export const objectRoles = ["registrant", "admin", "technical", "billing"] as const;
export type ObjectRole = (typeof objectRoles)[number];

/** `int` is 7-bit text, and `loc` any. */
export type PostalForm = "int" | "loc";

export interface Range {
  min: number;
  max: number;
}

/** In months. */
export interface Terms extends Range {
  step: number;
  byDefault: number;
}

/** The further rules of a zone whose contacts and hosts are objects, which its domains refer to. */
export interface ObjectRules {
  label: Range & { pattern?: string };
  terms: { create: Terms; renew: Terms; transfer: Terms };
  yearlyCents: number;
  /** A label that matches has this price, which its buyer must agree to. */
  premium?: { pattern: string; yearlyCents: number };
  renewsAtExpiry: boolean;
  /** After the days in which a cancelled name can be restored, and before it is released. */
  pendingDeleteDays: number;
  /** How long a restore waits for its report. Without it, the request is enough. */
  restoreReportDays?: number;
  /** A new name cannot move for this long. */
  transferLockDays: number;
  /** For how long the losing registrar may answer. With 0, a right code moves the domain at once. */
  transferWaitDays: number;
  transferGraceDays: number;
  /** A message about a transfer carries its details, and not only a sentence. */
  detailsTransfers: boolean;
  requiredRoles: readonly ObjectRole[];
  optionalRoles: readonly ObjectRole[];
  /** Each way in which a contact's address may be given. */
  postalForms: readonly (readonly PostalForm[])[];
  contactsNeedPhone: boolean;
  minNameServers: number;
  mayBeUndelegated: boolean;
  /** Of a host inside the zone. */
  hostAddresses: Range;
  /** Otherwise a host under a name that nobody has registered is taken to be outside the zone. */
  hostsNeedParent: boolean;
  codePattern: string;
  /** Another registrar that gives the code sees the whole domain, and so can test the code. */
  codeOpensInfo?: boolean;
  clientStatuses: readonly string[];
  offersPrivacy: boolean;
  perCheck: { domains: number; hosts: number; contacts: number };
}

export const clientStatuses = [
  "clientDeleteProhibited",
  "clientHold",
  "clientRenewProhibited",
  "clientTransferProhibited",
  "clientUpdateProhibited",
];
