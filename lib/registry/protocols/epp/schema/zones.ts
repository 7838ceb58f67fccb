import { checkReason } from "./common";
import { group, many, type Of, one, optional } from "./fields";
import * as v from "./values";
import { contactRules, domainRules, hostRules } from "./zone-rules";

/** aLabel by default. */
const form = v.choice("aLabel", "uLabel");
const name = { name: one("name", v.label), form: optional("name/@form", form) };
const listedName = group({ name: one(".", v.label), form: optional("@form", form) });
const service = group({ uri: one(".", v.uri), required: one("@required", v.boolean) });

const schedule = group({
  time: one(".", v.timeOfDay),
  frequency: one("@frequency", v.choice("daily", "weekly", "monthly")),
  /** 0 is Sunday. */
  dayOfWeek: optional("@dayOfWeek", v.integer(0, 6)),
  dayOfMonth: optional("@dayOfMonth", v.integer(1, 31)),
  timeZone: optional("@tz", v.words),
});

const zone = group({
  ...name,
  group: optional("group", v.words),
  services: optional(
    "services",
    group({ objects: many("objURI", service, 1), extensions: many("svcExtension/extURI", service) }),
  ),
  createdBy: optional("crID", v.clientId),
  createdAt: optional("crDate", v.dateTime),
  updatedBy: optional("upID", v.clientId),
  updatedAt: optional("upDate", v.dateTime),
  unsupportedData: optional("unsupportedData", v.choice("fail", "ignore")),
  batchJobs: many(
    "batch/batchJob",
    group({
      name: one("name", v.words),
      description: optional("description", v.words),
      schedules: many("schedule", schedule, 1),
    }),
  ),
  /** The zones that share hosts and contacts whose share policy is perSystem. */
  systemZones: many("system/zone", listedName),
  domain: one("domain", domainRules),
  host: one("host", hostRules),
  contact: optional("contact", contactRules),
});
export type Zone = Of<typeof zone>;

export const zoneName = group(name);
export const zoneNames = group({ zones: many("name", listedName, 1) });
export const zoneScope = group({ scope: one("all/@scope", v.choice("accessible", "available", "both"), "accessible") });
export const zoneWrite = group({ zone: one("zone", zone) });

export const zoneCheck = group({
  results: many("cd", group({ ...name, available: one("name/@avail", v.bit), ...checkReason }), 1),
});
export const zoneCreated = group({ ...name, createdAt: one("crDate", v.dateTime) });
export const zoneInfo = group({ zone: one("zone", zone), accessible: one("zone/@accessible", v.boolean, true) });

const summary = group({
  ...name,
  accessible: one("@accessible", v.boolean, true),
  createdAt: one("crDate", v.dateTime),
  updatedAt: optional("upDate", v.dateTime),
});
export const zoneList = group({ zones: many("zoneList/zone", summary) });

export const systemLimits = group({
  maxConnections: optional("system/maxConnections", v.int),
  idleTimeoutMs: optional("system/idleTimeout", v.int),
  absoluteTimeoutMs: optional("system/absoluteTimeout", v.int),
  commandTimeoutMs: optional("system/commandTimeout", v.int),
  /** For each connection. */
  transactionLimit: optional("system/transLimit", group({ count: one(".", v.int), perMs: one("@perMs", v.int) })),
});
export type SystemLimits = Of<typeof systemLimits>;
