import { X509Certificate } from "node:crypto";

/** Every certificate in a PEM or DER file, and nothing else that it holds. Undefined if any cannot be read. */
export function readCertificates(bytes: Buffer): X509Certificate[] | undefined {
  const text = bytes.toString("latin1").replaceAll("\0", "");
  const blocks = [...text.matchAll(/-----BEGIN CERTIFICATE-----([^-]*)-----END CERTIFICATE-----/g)];
  const encoded = blocks.length > 0 ? blocks.map(([, body = ""]) => Buffer.from(body, "base64")) : [bytes];
  try {
    return encoded.map((der) => new X509Certificate(der));
  } catch {
    return undefined;
  }
}

export function commonNameOf({ subject = "" }: X509Certificate): string {
  return /^CN=(.*)$/m.exec(subject)?.[1] ?? subject;
}
