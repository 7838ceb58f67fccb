// The one table of requests and their keys.
//
// The specification breaks off before it says which keys a request takes. Every name here is specified, by its table
// of contents. `basis` says how the keys came to be placed:
// - "specified": the surviving text says so.
// - "earlier": inferred from the same request in payload 1.0, under 1.1's names.
// - "inferred": inferred from the names and the data model alone.
import { InvalidMessageError, type Payload } from "./payload";

export const PAYLOAD_VERSION = "1.1";

export interface Shape {
  basis: "specified" | "earlier" | "inferred";
  /** It changes the registry, which keeps its reply. */
  writes?: true;
  required: readonly string[];
  optional?: readonly string[];
  /** What a success adds to the reply. */
  reply?: readonly string[];
}

export const contactKeys = [
  ...["individual", "title", "fname", "lname", "organization"],
  ...["address", "city", "state", "postal-code", "country", "phone", "fax", "email"],
];
export const hostKeys = ["domain-name", "ip-address", "contact"];
export const domainContactKeys = ["admin-contact", "tech-contact", "zone-contact"];

const stamps = ["managing-registrar-id", "created", "created-by", "last-modified", "last-modified-by"];
const transferKeys = ["gaining-registrar", "time-out-date", "transfer-approved", "transfer-performed"];
const purchase = ["domain-name", "period", "expiration-date", "costs"];
const officers = (...parts: string[]): string[] =>
  ["super", "admin", "agent"].flatMap((level) => parts.map((part) => `reg-${level}-${part}`));

export const envelope = {
  basis: "specified",
  required: ["payload-version", "registrar-id", "transaction-id", "request-type"],
} satisfies Shape;

/** The reply to a write also has its request-type, and its time as last-modified. */
export const responseKeys = {
  basis: "earlier",
  required: ["payload-version", "registrar-id", "transaction-id", "response-type"],
  optional: ["success", "error-code", "error-text", "request-type", "last-modified"],
} satisfies Shape;

export const requests = {
  "create contact": {
    basis: "earlier",
    writes: true,
    required: ["individual", "email"],
    optional: contactKeys,
    reply: ["handle"],
  },
  "inquire contact": { basis: "earlier", required: ["handle"], reply: ["handle", ...contactKeys, ...stamps] },
  "modify contact": { basis: "earlier", writes: true, required: ["handle"], optional: contactKeys },
  "delete contact": { basis: "inferred", writes: true, required: ["handle"] },

  "create host": { basis: "earlier", writes: true, required: ["domain-name"], optional: hostKeys, reply: ["handle"] },
  "inquire host": { basis: "earlier", required: ["handle"], reply: ["handle", ...hostKeys, ...stamps] },
  "modify host": { basis: "earlier", writes: true, required: ["handle"], optional: hostKeys },
  "delete host": { basis: "earlier", writes: true, required: ["handle"] },

  "create domain": {
    basis: "earlier",
    writes: true,
    required: ["domain-name", "owner-contact", ...domainContactKeys],
    optional: ["period", "domain-state", "ns-host"],
    reply: purchase,
  },
  "inquire domain": {
    basis: "earlier",
    required: ["domain-name"],
    // The contact keys are the owner's copy. The transfer keys are of the latest one, and only for its two parties.
    reply: [
      ...["domain-name", "domain-state", "expiration-date", "owner-contact-origin", "ns-host"],
      ...[...contactKeys, ...domainContactKeys, ...stamps, ...transferKeys],
    ],
  },
  "modify domain": {
    basis: "earlier",
    writes: true,
    required: ["domain-name"],
    optional: ["owner-contact", "approved-owner-change", ...domainContactKeys, "domain-state", "ns-host"],
  },
  "delete domain": { basis: "earlier", writes: true, required: ["domain-name"] },
  "renew domain": {
    basis: "earlier",
    writes: true,
    required: ["domain-name"],
    optional: ["period", "expiration-date"],
    reply: purchase,
  },
  "transfer domain": {
    basis: "inferred",
    writes: true,
    required: ["domain-name"],
    optional: ["action"],
    reply: ["domain-name", "managing-registrar-id", ...transferKeys],
  },
  "complete transfer": {
    basis: "inferred",
    writes: true,
    required: ["domain-name", "transfer-approved"],
    reply: ["domain-name", "managing-registrar-id", ...transferKeys],
  },

  "inquire registrar": {
    basis: "specified",
    required: ["handle"],
    // These are inferred.
    reply: [
      ...["handle", "organization", "reg-state", "email", "transaction-credit"],
      ...officers("contact", "auth-type", "auth-key-info", "permissions"),
    ],
  },
  "modify registrar": {
    basis: "inferred",
    writes: true,
    required: ["handle"],
    optional: [
      "email",
      "reg-state",
      "transaction-credit",
      ...officers("contact", "auth-type", "auth-key", "permissions"),
    ],
  },

  // Its reply also has the keys of the earlier request's reply.
  status: {
    basis: "earlier",
    required: ["request-transaction-id"],
    reply: ["request-transaction-id", "request-state"],
  },
  query: {
    basis: "earlier",
    required: [],
    optional: ["request-state", "submitted-since", "submitted-before", "completed-since", "completed-before"],
    reply: ["count", "list"],
  },
} satisfies Record<string, Shape>;

const told = ["payload-version", "registrar-id", "transaction-id", "notification-type", "domain-name"];
const parties = [...told, "managing-registrar-id", "gaining-registrar", "time-out-date", "created"];

/** In these, managing-registrar-id is the losing registrar. */
export const notifications = {
  /** To the losing registrar, which may answer until the time-out. */
  "init-transfer": { basis: "inferred", required: parties },
  /** To the gaining registrar: its request has been put to the other. */
  "transfer-acknowledge": { basis: "inferred", required: parties },
  /** To both. transfer-approved is there only if the losing registrar answered. */
  "transfer-finish": {
    basis: "inferred",
    required: [...parties, "transfer-performed"],
    optional: ["transfer-approved"],
  },
} satisfies Record<string, Shape>;

export type RequestType = keyof typeof requests;
export type NotificationType = keyof typeof notifications;

/** How often a key may come, where that is more than once. One empty value clears the list. */
function mostOf(key: string): number {
  return key.startsWith("reg-agent-") ? 20 : key === "ns-host" ? 12 : key === "address" ? 2 : 1;
}

export function requestTypeOf(payload: Payload): RequestType | undefined {
  const type = payload.get("request-type")?.toLowerCase().replace(/\s+/g, " ") ?? "";
  return Object.hasOwn(requests, type) ? (type as RequestType) : undefined;
}

export const isWrite = (type: RequestType): boolean => "writes" in requests[type];

/** Gives the request's type, or throws with all that is wrong with its keys. */
export function checkRequest(payload: Payload): RequestType {
  const type = requestTypeOf(payload);
  const shape: Shape | undefined = type && requests[type];
  const required = [...envelope.required, ...(shape?.required ?? [])];
  const problems = required.filter((key) => !payload.get(key)).map((key) => `${key} is missing.`);
  const given = payload.get("request-type");
  if (given && !shape) problems.push(`“${given.slice(0, 40)}” is not a type of request.`);
  if (!/^[!-~]{0,255}$/.test(payload.get("transaction-id") ?? "")) {
    problems.push("transaction-id may have up to 255 characters, and no space.");
  }
  for (const key of shape ? new Set(payload.pairs.map(([each]) => each)) : []) {
    const known = required.includes(key) || shape?.optional?.includes(key);
    if (!known) problems.push(`${key.slice(0, 40)} is not a key of “${type}”.`);
    else if (payload.all(key).length > mostOf(key)) problems.push(`There may be only ${mostOf(key)} of ${key}.`);
  }
  if (!type || problems.length > 0) throw new InvalidMessageError(problems.slice(0, 10).join(" "));
  return type;
}
