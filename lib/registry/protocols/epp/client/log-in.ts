import { randomUUID } from "node:crypto";
import { XmlError } from "../../xml";
import { encodeCommand } from "../codec/commands";
import { decode, type EppDocument } from "../codec/decode";
import { InvalidDocumentError } from "../codec/problems";
import { decodeResponse } from "../codec/responses";
import { describeResult, meaningAtLogin } from "../errors/explain-result";
import { isSuccess } from "../errors/result-codes";
import type { FeeVersion, FuryVersion } from "../schema/extensions";
import { namespaces as ns } from "../schema/namespaces";
import type { Greeting } from "../schema/session";
import { Connection, type Endpoint } from "./connection";
import { NotSentError } from "./failures";
import { readReply, understand } from "./read-reply";
import { usualLimits } from "./reply-limits";

/** What the registry offered, and what we chose. */
export interface Session {
  greeting: Greeting;
  language: string;
  objectUris: string[];
  extensionUris: string[];
  supports: {
    contacts: boolean;
    hosts: boolean;
    /** The Registry Mapping. */
    zones: boolean;
    dnssec: boolean;
    grace: boolean;
    graceEnd: boolean;
    idn: boolean;
    fee: FeeVersion | undefined;
    fury: FuryVersion | undefined;
  };
}

export interface Credentials {
  user: string;
  password: string;
  newPassword?: string;
}

export interface LoggedIn {
  connection: Connection;
  session: Session;
}

// InternetNZ's own client names EPP itself as an object, because IRS's greeting does.
const objects: string[] = [ns.epp, ns.domain, ns.contact, ns.host, ns.registry];
/** Each extension's versions, best first. */
const extensions: string[][] = [
  [ns.secDns],
  [ns.rgp],
  [ns.furyRgp],
  [ns.idn],
  [ns.fee10, ns.fee011],
  [ns.fury21, ns.fury20],
];

export function chooseSession(greeting: Greeting, alsoUse: readonly string[] = []): Session {
  const best = extensions.map((versions) => {
    const offered = versions.filter((uri) => greeting.extensionUris.includes(uri));
    return offered.find((uri) => alsoUse.includes(uri)) ?? offered[0];
  });
  const objectUris = greeting.objectUris.filter((uri) => objects.includes(uri) || alsoUse.includes(uri));
  const extensionUris = greeting.extensionUris.filter((uri) => best.includes(uri) || alsoUse.includes(uri));
  const has = (uri: string): boolean => objectUris.includes(uri) || extensionUris.includes(uri);
  return {
    greeting,
    language: greeting.languages.find((tag) => /^en(-|$)/i.test(tag)) ?? greeting.languages[0] ?? "en",
    objectUris,
    extensionUris,
    supports: {
      contacts: has(ns.contact),
      hosts: has(ns.host),
      zones: has(ns.registry),
      dnssec: has(ns.secDns),
      grace: has(ns.rgp),
      graceEnd: has(ns.furyRgp),
      idn: has(ns.idn),
      fee: has(ns.fee10) ? "1.0" : has(ns.fee011) ? "0.11" : undefined,
      fury: has(ns.fury21) ? "2.1" : has(ns.fury20) ? "2.0" : undefined,
    },
  };
}

/** Throws InvalidDocumentError for a user or password that EPP cannot carry. */
export function checkCredentials(credentials: Credentials): void {
  encodeCommand({ type: "login", ...credentials, version: "1.0", language: "en", objectUris: [ns.domain] });
}

/** Throws NotSentError, or NoAnswerError if it is the login's own reply that is lost. */
export async function logIn(
  endpoint: Endpoint,
  credentials: Credentials,
  alsoUse?: readonly string[],
): Promise<LoggedIn> {
  const connection = new Connection(endpoint);
  try {
    const session = chooseSession(readGreeting(await connection.greeting(), connection.address), alsoUse);
    const { language, objectUris, extensionUris } = session;
    if (objectUris.length === 0)
      throw new NotSentError("greeting", `${connection.address} offers no kind of object that we know.`);
    const clientTransactionId = randomUUID();
    const login = { ...credentials, version: "1.0", language, objectUris, extensionUris, clientTransactionId } as const;
    const request = encodeCommand({ type: "login", ...login });
    const exchange = { request, reply: await connection.exchange(request) };
    const { response } = understand(exchange, decodeResponse);
    if (!isSuccess(response)) {
      const why = describeResult(response, request, meaningAtLogin(response.code));
      const message = `${connection.address} refused the login. ${why}`;
      throw new NotSentError("login", message, { code: response.code });
    }
    readReply(exchange, clientTransactionId);
    return { connection, session };
  } catch (error) {
    connection.destroy();
    throw error;
  }
}

function readGreeting(xml: string, address: string): Greeting {
  let document: EppDocument;
  try {
    ({ document } = decode(xml, { limits: usualLimits }));
  } catch (cause) {
    if (!(cause instanceof XmlError || cause instanceof InvalidDocumentError)) throw cause;
    throw new NotSentError("greeting", `The greeting of ${address} cannot be read. ${cause.message}`, { cause });
  }
  if (document.kind === "greeting") return document.greeting;
  if (document.kind !== "response") throw new NotSentError("greeting", `${address} sent no greeting.`);
  const { response } = document;
  throw new NotSentError("greeting", `${address} refused the connection. ${describeResult(response)}`, {
    code: response.code,
  });
}

/** Frees the registry's side of the session if it can, and hangs up either way. */
export async function logOut(connection: Connection): Promise<void> {
  const request = encodeCommand({ type: "logout", clientTransactionId: randomUUID() });
  await connection.exchange(request, { timeoutMs: 2000 }).catch(() => undefined);
  connection.destroy();
}
