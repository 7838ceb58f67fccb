import { createPrivateKey, createPublicKey, webcrypto } from "node:crypto";
import { existsSync } from "node:fs";
import { join } from "node:path";
import type { Pkcs10CertificateRequest } from "@peculiar/x509";
import { DAY_MS } from "@/lib/platform/calendar";
import { Problem } from "@/lib/platform/problem";
import { eppAccounts } from "./epp-accounts";
import { readText, writeAtomically } from "./keys";

const ISSUER_DAYS = 20 * 365;
/** As InternetNZ's last. */
const CERTIFICATE_DAYS = 2 * 365;
const signing = { name: "ECDSA", namedCurve: "P-256", hash: "SHA-256" };
const { subtle } = webcrypto;
const crypto = webcrypto as Crypto;
/** Slow to load, and seldom needed. */
const loadX509 = (): Promise<typeof import("@peculiar/x509")> => import("@peculiar/x509");

/** The authority that answers our registrar's certificate requests, as PEM. Only the EPP server trusts it. */
export interface Issuer {
  certificate: string;
  key: string;
}

const lasting = (days: number): { notBefore: Date; notAfter: Date } => ({
  notBefore: new Date(Date.now() - DAY_MS),
  notAfter: new Date(Date.now() + days * DAY_MS),
});

export async function ensureIssuer(folder: string): Promise<Issuer> {
  const [certificateFile, keyFile] = [join(folder, "issuer.pem"), join(folder, "issuer.key")];
  if (!existsSync(certificateFile) || !existsSync(keyFile)) {
    const { BasicConstraintsExtension, X509CertificateGenerator } = await loadX509();
    const keys = (await subtle.generateKey(signing, true, ["sign", "verify"])) as CryptoKeyPair;
    const extensions = [new BasicConstraintsExtension(true, 0, true)];
    const made = await X509CertificateGenerator.createSelfSigned(
      { name: "CN=Rehita sandbox EPP issuer", keys, signingAlgorithm: signing, extensions, ...lasting(ISSUER_DAYS) },
      crypto,
    );
    const key = createPrivateKey({
      key: Buffer.from(await subtle.exportKey("pkcs8", keys.privateKey)),
      format: "der",
      type: "pkcs8",
    });
    writeAtomically(keyFile, key.export({ type: "pkcs8", format: "pem" }).toString());
    writeAtomically(certificateFile, made.toString("pem"));
  }
  return { certificate: readText(certificateFile), key: readText(keyFile) };
}

/** Holds a request to InternetNZ's terms. */
async function readRequest(pem: string): Promise<Pkcs10CertificateRequest> {
  const request = await loadX509()
    .then((x509) => new x509.Pkcs10CertificateRequest(pem))
    .then(async (read) => ((await read.verify(crypto)) ? read : undefined))
    .catch(() => undefined);
  if (!request) throw new Problem("This is not a certificate request that its own key has signed.");
  const key = createPublicKey({ key: Buffer.from(request.publicKey.rawData), format: "der", type: "spki" });
  const bits = key.asymmetricKeyDetails?.modulusLength ?? 0;
  if (
    key.asymmetricKeyType !== "rsa" ||
    bits < 4_096 ||
    bits > 8_192 ||
    request.signatureAlgorithm.hash.name !== "SHA-256"
  ) {
    throw new Problem("A request needs an RSA key of 4096 to 8192 bits, and a SHA-256 signature.");
  }
  const { clientId } = eppAccounts.registrar;
  if (!new RegExp(`^(ote|prod)\\.${clientId}\\.\\S+\\.epp$`).test(request.subjectName.getField("CN")[0] ?? "")) {
    throw new Problem(`A request's common name must be like ote.${clientId}.name.epp.`);
  }
  return request;
}

export async function issueCertificate(issuer: Issuer, pem: string): Promise<{ certificate: string }> {
  const { subjectName: subject, publicKey } = await readRequest(pem);
  const { ExtendedKeyUsage, ExtendedKeyUsageExtension, X509Certificate, X509CertificateGenerator } = await loadX509();
  const der = createPrivateKey(issuer.key).export({ type: "pkcs8", format: "der" });
  const made = await X509CertificateGenerator.create(
    {
      ...{ subject, publicKey, ...lasting(CERTIFICATE_DAYS) },
      issuer: new X509Certificate(issuer.certificate).subjectName,
      signingKey: (await subtle.importKey("pkcs8", der, signing, false, ["sign"])) as CryptoKey,
      signingAlgorithm: signing,
      extensions: [new ExtendedKeyUsageExtension([ExtendedKeyUsage.clientAuth])],
    },
    crypto,
  );
  return { certificate: made.toString("pem") };
}
