// A payload in its PGP/MIME wrapping: RFC 1847 and RFC 2015.
import { randomBytes } from "node:crypto";
import { type PrivateKey, type PublicKey, type Signer, verifyDetached } from "../pgp";
import { signWithSha1 } from "./keys";
import { InvalidMessageError, parsePayload, type Payload, writePayload } from "./payload";

export const MAX_MESSAGE_BYTES = 1024 * 1024;

export interface SignedMessage {
  /** The outer header fields, by their names in lower case. */
  headers: Map<string, string>;
  /** Not to be believed until `verifyMessage` has passed. */
  payload: Payload;
  /** The first part with its own header, and CRLF line ends: what the signature is over. */
  signed: string;
  signature: string;
}

export const tooLarge = (): InvalidMessageError => new InvalidMessageError("A message is limited to 1 MB.");

/** The whole message, as TCP carries it. */
export async function signMessage(payload: Payload, key: PrivateKey): Promise<string> {
  const signed = `Content-Type: text/x-srs-data\r\n\r\n${writePayload(payload)}`;
  if (signed.length > MAX_MESSAGE_BYTES - 1024) throw tooLarge();
  const signature = await signWithSha1(Buffer.from(signed, "latin1"), key);
  const boundary = `srs_${randomBytes(16).toString("hex")}`;
  return [
    "Content-Type: multipart/signed; micalg=pgp-sha1;",
    `  protocol="application/pgp-signature"; boundary="${boundary}"`,
    "",
    `--${boundary}`,
    signed,
    `--${boundary}`,
    "Content-Type: application/pgp-signature",
    "",
    signature.replace(/\r?\n/g, "\r\n"),
    `--${boundary}--`,
    "",
  ].join("\r\n");
}

/** Splits a message or a part at its first blank line. Undefined if it has none yet. */
export function readEntity(text: string): { headers: Map<string, string>; body: string } | undefined {
  const blank = /(?:^|\n)\r?\n/.exec(text);
  if (!blank) return undefined;
  const headers = new Map<string, string>();
  for (const field of text.slice(0, blank.index).split(/\n(?![ \t])/)) {
    const colon = field.indexOf(":");
    if (colon > 0)
      headers.set(
        field.slice(0, colon).trim().toLowerCase(),
        field
          .slice(colon + 1)
          .replace(/\s+/g, " ")
          .trim(),
      );
  }
  return { headers, body: text.slice(blank.index + blank[0].length) };
}

const typeOf = (headers: Map<string, string>): string | undefined =>
  headers.get("content-type")?.split(";")[0]?.trim().toLowerCase();

export function boundaryOf(headers: Map<string, string>): string {
  const [, quoted, bare] =
    /; ?boundary ?= ?(?:"([^"]{1,70})"|([^ ;"]{1,70}))/i.exec(headers.get("content-type") ?? "") ?? [];
  const boundary = quoted ?? bare;
  if (typeOf(headers) === "multipart/signed" && boundary) return boundary;
  throw new InvalidMessageError("The message is not multipart/signed, with a boundary.");
}

/** Takes a message apart, from TCP or from mail. It does not check the signature. */
export function readMessage(text: string, fields?: { most: number }): SignedMessage {
  if (text.length > MAX_MESSAGE_BYTES) throw tooLarge();
  const outer = readEntity(text.trimStart().replace(/\r?\n/g, "\r\n"));
  if (!outer) throw new InvalidMessageError("The message has no body.");
  const [, first, second, last] = `\r\n${outer.body}`.split(`\r\n--${boundaryOf(outer.headers)}`);
  if (first === undefined || second === undefined || !last?.startsWith("--")) {
    throw new InvalidMessageError("The message does not have exactly two parts and a closing boundary.");
  }
  const afterBoundary = (part: string): string => part.replace(/^[ \t]*\r\n/, "");
  const signed = afterBoundary(first);
  const [data, signature] = [readEntity(signed), readEntity(afterBoundary(second))];
  if (!data || typeOf(data.headers) !== "text/x-srs-data") {
    throw new InvalidMessageError("The message's first part is not text/x-srs-data.");
  }
  if (!/^(7bit|8bit|binary)$/i.test(data.headers.get("content-transfer-encoding") ?? "7bit")) {
    throw new InvalidMessageError("The payload has a transfer encoding, which CORE forbids.");
  }
  if (!signature || typeOf(signature.headers) !== "application/pgp-signature") {
    throw new InvalidMessageError("The message's second part is not application/pgp-signature.");
  }
  return { headers: outer.headers, payload: parsePayload(data.body, fields), signed, signature: signature.body };
}

/** Says who signed it, or throws a PgpError. */
export function verifyMessage({ signed, signature }: SignedMessage, keys: readonly PublicKey[]): Promise<Signer> {
  return verifyDetached(Buffer.from(signed, "latin1"), signature, keys, { allowLegacy: true });
}
