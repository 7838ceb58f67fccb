import { status } from "./common";
import { group, many, one, optional } from "./fields";
import * as v from "./values";

export const graceStatuses = [
  "addPeriod",
  "autoRenewPeriod",
  "renewPeriod",
  "transferPeriod",
  "pendingDelete",
  "pendingRestore",
  "redemptionPeriod",
] as const;
export type GraceStatus = (typeof graceStatuses)[number];

export const grace = group({ statuses: many("rgpStatus", status(graceStatuses), 1) });
export const graceEnd = group({ endsAt: optional("rgpStatusEnd", v.dateTime) });

const report = group({
  dataBefore: one("preData", v.passage),
  dataAfter: one("postData", v.passage),
  deletedAt: one("delTime", v.dateTime),
  restoredAt: one("resTime", v.dateTime),
  reason: one("resReason", v.passage),
  reasonLanguage: optional("resReason/@lang", v.language),
  statements: many("statement", group({ text: one(".", v.passage), language: optional("@lang", v.language) }), 1, 2),
  other: optional("other", v.passage),
});

export const restore = group({
  operation: one("restore/@op", v.choice("request", "report")),
  report: optional("restore/report", report),
});
