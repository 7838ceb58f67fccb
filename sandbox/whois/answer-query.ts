import { toASCII } from "tr46";
import { whoisAccess } from "@/sandbox/engine/access-lists/whois-access";
import { escapedName, type ParsedName, parseName, storedName, unicodeName } from "@/sandbox/engine/domains/names";
import { loadDomain } from "@/sandbox/engine/domains/store";
import { readParameter } from "@/sandbox/engine/parameters/store";
import { Refusal } from "@/sandbox/engine/refusal";
import { scopeTo } from "@/sandbox/engine/scope";
import type { Transaction } from "@/sandbox/engine/transaction";
import { describeDomain, type Field, whoisDate } from "./describe-domain";

const VERSION = "8.0";
const MAX_NAME_LENGTH = 253;

interface Query {
  line: string;
  address: string;
  /** Counts the query, unless the address has already had this many in the last minute. */
  admit(perMinute: number): boolean;
}

/** The whole reply, as .nz's WHOIS gave it: fields, with a comment line between groups. */
export async function answerQuery(tx: Transaction, query: Query): Promise<string> {
  const typed = query.line.trim().replace(/\.$/, "");
  const ascii = typed.length > MAX_NAME_LENGTH ? "" : (toASCII(typed) ?? "");
  const name = /^[a-z0-9][a-z0-9.-]*$/.test(ascii) ? storedName(tx, ascii) : undefined;
  const reply = (status: string, idn: Field[] = [], [first = [], ...rest]: Field[][] = []): string =>
    writeReply([
      [
        ["version", VERSION],
        ["query_datetime", whoisDate(tx.now)],
        ...idn,
        ["domain_name", name ?? typed.slice(0, MAX_NAME_LENGTH)],
        ["query_status", status],
        ...first,
      ],
      ...rest,
    ]);

  const access = await whoisAccess(tx, { address: query.address, name });
  const admitted =
    access === "allowed" || (access === "unlisted" && query.admit(await readParameter(tx, "Whois Queries Per Minute")));
  if (!admitted) return reply("440 Request Denied");
  if (!name) return reply("500 Invalid characters in query string");

  const parsed = tryName(tx, name);
  if (parsed === "unknown-zone") return reply("510 Domain is not managed by this register");
  if (!parsed) return reply("520 This domain is not available for registration");
  const unicode = unicodeName(name);
  const idn: Field[] = [
    ["domain_name_idn", unicode],
    ["domain_name_language", parsed.zone.language],
    ["domain_name_hex", escapedName(unicode)],
  ];
  if (unicode === name) idn.length = 0;

  const domain = await loadDomain(tx, name);
  if (!domain) return reply(parsed.prohibited ? "230 Prohibited" : "220 Available", idn);
  const details = await describeDomain(scopeTo(tx, parsed.zone.protocol), domain);
  return reply(domain.cancelledAt ? "210 PendingRelease" : "200 Active", idn, details);
}

function tryName(tx: Transaction, name: string): ParsedName | "unknown-zone" | undefined {
  try {
    return parseName(tx, name);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return error.reason === "unknown-zone" ? error.reason : undefined;
  }
}

function writeReply(groups: Field[][]): string {
  const lines = groups.flatMap((group) => {
    // A line break in a contact's details would otherwise start a field of its own.
    const fields = group.flatMap(([name, value]) =>
      value ? `${name}: ${value.replace(/[\p{Cc}\p{Zl}\p{Zp}]+/gu, " ")}` : [],
    );
    return fields.length > 0 ? [...fields, "%"] : [];
  });
  return ["% This is a sandbox registry. Nothing in it is a real registration.", "%", ...lines, ""].join("\r\n");
}
