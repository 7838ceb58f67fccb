import { toASCII } from "tr46";
import { Problem } from "@/lib/platform/problem";
import type { DsRecord } from "@/lib/registry/model";
import { type Dnskey, dsOfKey } from "./dnskey";

/** One record, however many lines it ran over. */
interface Entry {
  line: number;
  words: string[];
}

const ZONE_KEY = 256;
const REVOKED = 128;
const SIGNS_KEYS = 1;

const mnemonics: Record<string, number> = {
  ...{ RSASHA1: 5, NSEC3DSA: 6, NSEC3RSASHA1: 7, RSASHA256: 8, RSASHA512: 10 },
  ...{ ECDSAP256SHA256: 13, ECDSAP384SHA384: 14, ED25519: 15, ED448: 16 },
};
const keyBytes: Record<number, number> = { 13: 64, 14: 96, 15: 32, 16: 57 };

const recordType = /^(C?DS|C?DNSKEY|RRSIG|NSEC3?|SOA|NS|CNAME|A|AAAA|TXT|MX)$/i;
const base64 = /^(?:[A-Za-z0-9+/]{4})*(?:[A-Za-z0-9+/]{2}==|[A-Za-z0-9+/]{3}=)?$/;

const refuse = (message: string, line?: number): Problem =>
  new Problem(line ? `Line ${line}: ${message}` : message, { field: "text" });

/** Mail wraps a long digest or key onto a line of its own, without parentheses. */
function continues(words: string[]): boolean {
  const encoded = words.every((word) => /^[A-Za-z0-9+/=]+$/.test(word));
  return encoded && (words.length === 1 || (words[0]?.length ?? 0) > 10) && !recordType.test(words[0] ?? "");
}

function readEntries(text: string): Entry[] {
  const entries: Entry[] = [];
  let open = false;
  let follows = false;
  const lines = text.replace(/[\u200b\u2060\u00ad]/g, "").split(/\r\n|\r|\n/);
  for (const [index, whole] of lines.entries()) {
    const line = whole.replace(/;.*/, "").replace(/^[\s>]+/, "");
    const isCommand = /^(\S*[$#%]\s+)?(k?dig|drill|delv|host)\s|^\$(TTL|ORIGIN)\s|^`{3}/.test(line);
    const words = isCommand ? [] : line.split(/[\s()"`]+/).filter(Boolean);
    const last = entries.at(-1);
    if (last && (open || (follows && continues(words)))) last.words.push(...words);
    else if (words.length > 0) entries.push({ line: index + 1, words });
    follows = words.length > 0;
    if (/[()]/.test(line)) open = line.lastIndexOf("(") > line.lastIndexOf(")");
  }
  if (open) throw refuse("a bracket is opened and never closed, so the end may be missing.", entries.at(-1)?.line);
  return entries;
}

function readNumbers({ line, words }: Entry, algorithmAt: number): [number, number, number] {
  const read = (index: number): number => {
    const word = words[index] ?? "";
    const number = /^\d{1,5}$/.test(word) ? Number(word) : index === algorithmAt && mnemonics[word.toUpperCase()];
    if (typeof number === "number" && number <= (index === 0 ? 65_535 : 255) && words.length > 3) return number;
    throw refuse("this is not a DS or DNSKEY record. One looks like 2371 13 2 1F98…, or 257 3 13 mdss….", line);
  };
  return [read(0), read(1), read(2)];
}

function readDs(entry: Entry): DsRecord {
  const [keyTag, algorithm, digestType] = readNumbers(entry, 1);
  return { keyTag, algorithm, digestType, digest: entry.words.slice(3).join("").toUpperCase() };
}

function readKey(entry: Entry): Dnskey {
  const [flags, protocol, algorithm] = readNumbers(entry, 2);
  const text = entry.words.slice(3).join("");
  const publicKey = Buffer.from(text, "base64");
  if (protocol !== 3) throw refuse(`a DNSKEY's second number is always 3, not ${protocol}.`, entry.line);
  // A key that is cut short would give a DS record that looks right, and takes the domain off the air.
  if (!base64.test(text) || publicKey.length < 32 || publicKey.length !== (keyBytes[algorithm] ?? publicKey.length)) {
    throw refuse("this key is cut short or damaged. Copy it again.", entry.line);
  }
  return { flags, protocol, algorithm, publicKey };
}

/** The DS records in what dig, delv, host or a zone file gives for a domain, and those of its key-signing keys. */
export function parseDsText(text: string, name: string): DsRecord[] {
  if (/PrivateKey|Private-key-format|PRIVATE KEY/.test(text)) {
    throw refuse("This is a private key, which must stay secret. Paste the DS or DNSKEY record instead.");
  }
  const records: DsRecord[] = [];
  const keys: Dnskey[] = [];
  for (const { line, words: all } of readEntries(text)) {
    const typeAt = all.slice(0, 4).findIndex((word) => recordType.test(word));
    const type = all[typeAt]?.toUpperCase();
    const words = all.slice(typeAt + 1).filter((word, index) => index > 0 || word !== "record");
    // dig +short +dnssec prints a signature as the type that it covers, then its two dates.
    const isSignature = words.slice(3, 5).filter((word) => /^\d{14}$/.test(word)).length === 2;
    if ((type && !/DS|DNSKEY/.test(type)) || (type && isSignature)) continue;

    const owner = typeAt > 0 && !/^(\d+|IN|@)$/i.test(all[0] ?? "") ? all[0]?.replace(/\.$/, "") : undefined;
    if (owner !== undefined && toASCII(owner) !== name) {
      throw refuse(`this record is for ${owner.slice(0, 100)}, not this domain.`, line);
    }
    if (words[0] === "0" && words[2] === "0") {
      throw refuse("this record asks for DNSSEC to be turned off. Remove the DS records to do that.", line);
    }
    // No registry takes a DS record of algorithm 3, which is every DNSKEY's second number.
    if (type ? type.endsWith("DNSKEY") : words[1] === "3") keys.push(readKey({ line, words }));
    else records.push(readDs({ line, words }));
  }

  const live = keys.filter(({ flags }) => flags & ZONE_KEY && !(flags & REVOKED));
  const signing = live.filter(({ flags }) => flags & SIGNS_KEYS);
  records.push(...(signing.length > 0 || records.length > 0 ? signing : live).map((key) => dsOfKey(name, key)));
  if (records.length > 0) return records;
  throw refuse(
    keys.length > 0
      ? "Each of these keys is revoked, or is not a zone key."
      : "There is no DS or DNSKEY record in this.",
  );
}
