import {
  createHash,
  createPrivateKey,
  createPublicKey,
  generateKeyPair,
  type KeyObject,
  webcrypto,
  type X509Certificate,
} from "node:crypto";
import { promisify } from "node:util";
import { Problem } from "@/lib/platform/problem";
import { spellDate } from "@/lib/platform/spell-date";
import { commonNameOf, readCertificates } from "@/lib/registry/certificates";
import type { KeyFacts } from "@/lib/registry/connection-setup";

/** The least that InternetNZ takes. */
const KEY_BITS = 4_096;
const signing = { name: "RSASSA-PKCS1-v1_5", hash: "SHA-256" };

const pemOf = (key: KeyObject): string => key.export({ type: "pkcs8", format: "pem" }).toString();
const publicDer = (key: KeyObject): Buffer => createPublicKey(key).export({ type: "spki", format: "der" });

export async function generateClientKey(): Promise<string> {
  return pemOf((await promisify(generateKeyPair)("rsa", { modulusLength: KEY_BITS })).privateKey);
}

/** A PKCS #10 request for an RSA key, as PEM. */
export async function requestCertificate(clientKey: string, commonName: string): Promise<string> {
  // Slow to load, and seldom needed.
  const { Pkcs10CertificateRequestGenerator } = await import("@peculiar/x509");
  const key = createPrivateKey(clientKey);
  const { subtle } = webcrypto;
  const keys = {
    privateKey: await subtle.importKey("pkcs8", key.export({ type: "pkcs8", format: "der" }), signing, false, ["sign"]),
    publicKey: await subtle.importKey("spki", publicDer(key), signing, true, ["verify"]),
  } as CryptoKeyPair;
  const request = { name: [{ CN: [commonName] }], keys, signingAlgorithm: signing };
  return `${(await Pkcs10CertificateRequestGenerator.create(request, webcrypto as Crypto)).toString("pem")}\n`;
}

/** Unlocked, as PEM. */
export function readClientKey(file: Uint8Array, passphrase: string | undefined): string {
  const text = Buffer.from(file).toString("latin1").replaceAll("\0", "");
  try {
    return pemOf(
      createPrivateKey({ key: text.slice(Math.max(text.indexOf("-----BEGIN"), 0)), passphrase: passphrase ?? "" }),
    );
  } catch {
    if (!text.includes("ENCRYPTED")) throw new Problem("This is not a private key, as PEM.", { field: "keyFile" });
    const message = passphrase
      ? "That is not the passphrase of this key."
      : "This key is locked. Enter its passphrase.";
    throw new Problem(message, { field: "passphrase" });
  }
}

/** The key's own certificate and then the rest of its chain, as PEM. A Problem names `field`. */
export function certificateFor(clientKey: string, files: Buffer[], now: Date, field: string): string {
  const refuse = (message: string): never => {
    throw new Problem(message, { field });
  };
  if (files.length === 0) refuse("Choose the certificate that the registry issued.");
  if (files.some((file) => file.includes("CERTIFICATE REQUEST"))) {
    refuse("This is the request. Choose the certificate that the registry sent back.");
  }
  const all = files.flatMap((file) => readCertificates(file) ?? refuse("This is not a certificate, as PEM or DER."));
  const key = createPrivateKey(clientKey);
  const own = all.find((each) => each.checkPrivateKey(key)) ?? refuse("This certificate was issued for another key.");
  if (new Date(own.validTo) <= now) refuse(`This certificate expired on ${spellDate(new Date(own.validTo))}.`);
  return [own, ...all.filter((each) => each !== own)].join("");
}

interface Held {
  clientKey: string;
  /** Empty until the registry has answered the request. */
  clientCertificate: string;
  request?: string;
  requestedAt?: string;
}

function ofCertificate(certificate: X509Certificate, now: Date): Omit<KeyFacts, "fingerprint" | "algorithm" | "file"> {
  const expiresAt = new Date(certificate.validTo);
  return {
    userId: commonNameOf(certificate),
    createdAt: new Date(certificate.validFrom),
    expiresAt,
    status: expiresAt <= now ? "expired" : "valid",
    publicHalf: certificate.toString(),
  };
}

/** The fingerprint is the key's, so it is the same before and after its certificate comes. */
export async function describeClientKey(
  { clientKey, clientCertificate, request = "", requestedAt }: Held,
  now: Date,
): Promise<KeyFacts> {
  const key = createPrivateKey(clientKey);
  const fingerprint = createHash("sha256").update(publicDer(key)).digest("hex").toUpperCase();
  const size = key.asymmetricKeyDetails?.modulusLength ?? key.asymmetricKeyDetails?.namedCurve ?? "";
  const algorithm = `${key.asymmetricKeyType?.toUpperCase()} ${size}`.trim();
  const [certificate] = readCertificates(Buffer.from(clientCertificate)) ?? [];
  if (certificate) {
    const file = { name: "client-certificate.pem", type: "application/x-pem-file", label: "the certificate" };
    return { fingerprint, algorithm, file, ...ofCertificate(certificate, now) };
  }
  const { Pkcs10CertificateRequest } = await import("@peculiar/x509");
  const userId = (request && new Pkcs10CertificateRequest(request).subjectName.getField("CN")[0]) || "";
  return {
    fingerprint,
    algorithm,
    userId,
    file: { name: `${userId}.csr`, type: "application/pkcs10", label: "the certificate request" },
    createdAt: new Date(requestedAt ?? now),
    expiresAt: null,
    status: "requested",
    publicHalf: request,
  };
}
