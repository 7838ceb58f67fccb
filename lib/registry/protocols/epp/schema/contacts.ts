import { authCode, authorisation, checkReason, pendingAction, status, transferState } from "./common";
import { flag, group, many, type Of, one, optional } from "./fields";
import * as v from "./values";

export const contactStatuses = [
  "clientDeleteProhibited",
  "clientTransferProhibited",
  "clientUpdateProhibited",
  "linked",
  "ok",
  "pendingCreate",
  "pendingDelete",
  "pendingTransfer",
  "pendingUpdate",
  "serverDeleteProhibited",
  "serverTransferProhibited",
  "serverUpdateProhibited",
] as const;
export type ContactStatus = (typeof contactStatuses)[number];

const id = one("id", v.clientId);
const contactStatus = status(contactStatuses);
const postalLine = v.line(1, 255);
const optionalLine = v.line(0, 255);
const email = v.token(1);
const number = v.pattern(/^(?!.{18})(\+\d{1,3}\.\d{1,14})?$/, "like +64.44721600, in at most 17 characters");

/** `local` may hold any character, and `international` only ASCII. */
const form = one("@type", v.spelt({ local: "loc", international: "int" }));

const address = group({
  street: many("street", optionalLine, 0, 3),
  city: one("city", postalLine),
  region: optional("sp", optionalLine),
  postcode: optional("pc", v.token(0, 16)),
  country: one("cc", v.token(2, 2)),
});

const postalInfo = group({
  form,
  name: one("name", postalLine),
  organisation: optional("org", optionalLine),
  address: one("addr", address),
});
export type PostalInfo = Of<typeof postalInfo>;

const phones = {
  phone: optional("voice", number),
  phoneExtension: optional("voice/@x", v.words),
  fax: optional("fax", number),
  faxExtension: optional("fax/@x", v.words),
};

const disclose = optional(
  "disclose",
  group({
    /** Whether the parts named here may be published. */
    allowed: one("@flag", v.bit),
    name: many("name", group({ form }), 0, 2),
    organisation: many("org", group({ form }), 0, 2),
    address: many("addr", group({ form }), 0, 2),
    phone: flag("voice"),
    fax: flag("fax"),
    email: flag("email"),
  }),
);

export const contactIds = group({ ids: many("id", v.clientId, 1) });
export const contactId = group({ id });
export const authorisedContactId = group({ id, ...authorisation });

export const contactCreate = group({
  id,
  postalInfo: many("postalInfo", postalInfo, 1, 2),
  ...phones,
  email: one("email", email),
  authCode: one("authInfo/pw", authCode),
  disclose,
});

const statusList = group({ statuses: many("status", contactStatus, 1, 7) });

/** A blank value is left alone, and null removes one. An address is replaced whole. */
const change = group({
  postalInfo: many(
    "postalInfo",
    group({
      form,
      name: optional("name", postalLine),
      organisation: optional("org", v.clearable(optionalLine)),
      address: optional("addr", address),
    }),
    0,
    2,
  ),
  ...phones,
  phone: optional("voice", v.clearable(number)),
  fax: optional("fax", v.clearable(number)),
  email: optional("email", email),
  authCode: optional("authInfo/pw", authCode),
  disclose,
});

export const contactUpdate = group({
  id,
  add: optional("add", statusList),
  remove: optional("rem", statusList),
  change: optional("chg", change),
});

export const contact = group({
  id,
  repositoryId: one("roid", v.repositoryId),
  statuses: many("status", contactStatus, 1, 7),
  postalInfo: many("postalInfo", postalInfo, 1, 2),
  ...phones,
  email: one("email", email),
  sponsor: one("clID", v.clientId),
  createdBy: one("crID", v.clientId),
  createdAt: one("crDate", v.dateTime),
  updatedBy: optional("upID", v.clientId),
  updatedAt: optional("upDate", v.dateTime),
  transferredAt: optional("trDate", v.dateTime),
  ...authorisation,
  disclose,
});
export type Contact = Of<typeof contact>;

export const contactCheck = group({
  results: many("cd", group({ id, available: one("id/@avail", v.bit), ...checkReason }), 1),
});
export const contactCreated = group({ id, createdAt: one("crDate", v.dateTime) });
export const contactTransferred = group({ id, ...transferState });
export const pendingContact = group({ id, succeeded: one("id/@paResult", v.bit), ...pendingAction });
