import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { DAY_MS } from "@/lib/platform/calendar";
import { createMasterKey } from "@/lib/platform/secrets";
import { generateDsaKey } from "@/lib/registry/protocols/core";
import { dropSha3, generateKey, readPrivateKey } from "@/lib/registry/protocols/pgp";
import { type AccountName, accountNames, accounts, byAccount } from "./accounts";
import { eppAccounts } from "./epp-accounts";
import { LOOPBACK } from "./https";

const CERTIFICATE_DAYS = 20 * 365;

/** Slow to load, and needed only at a first start. */
const generate: typeof import("selfsigned").generate = async (...args) =>
  (await import("selfsigned")).generate(...args);

export interface KeyFiles {
  authority: string;
  serverCertificate: string;
  serverKey: string;
  /** Seals stored messages, and keys the hashes of transfer codes. */
  storageKey: string;
  accounts: Record<AccountName, { privateKey: string; publicKey: string }>;
  /** DSA, as CORE demands. */
  core: Record<AccountName, { privateKey: string; publicKey: string }>;
  /** What each account shows to the EPP server. */
  clients: Record<AccountName, { certificate: string; key: string }>;
}

export function keyFilesIn(folder: string): KeyFiles {
  return {
    authority: join(folder, "ca.pem"),
    serverCertificate: join(folder, "server.pem"),
    serverKey: join(folder, "server.key"),
    storageKey: join(folder, "storage.key"),
    accounts: byAccount((name) => ({
      privateKey: join(folder, `${name}.private.asc`),
      publicKey: join(folder, `${name}.public.asc`),
    })),
    core: byAccount((name) => ({
      privateKey: join(folder, `${name}.core.private.asc`),
      publicKey: join(folder, `${name}.core.public.asc`),
    })),
    clients: byAccount((name) => ({
      certificate: join(folder, `${name}.epp.pem`),
      key: join(folder, `${name}.epp.key`),
    })),
  };
}

/** Makes whichever keys the folder lacks. */
export async function ensureKeys(folder: string): Promise<KeyFiles> {
  const files = keyFilesIn(folder);
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  if (!existsSync(files.storageKey)) createMasterKey(files.storageKey);
  const signingKeys = accountNames.flatMap((name) => [
    ensureSigningKey(files.accounts[name], name, (user) => generateKey({ ...user, bits: 2048 })),
    ensureSigningKey(files.core[name], name, generateDsaKey),
  ]);
  await Promise.all([ensureCertificates(files), ...signingKeys]);
  await Promise.all(accountNames.map((name) => ensureClientCertificate(files, name)));
  return files;
}

export const readText = (file: string): string => readFileSync(file, "utf8");

/** A reader sees the old file or the new one, and never half of either. */
export function writeAtomically(file: string, text: string): void {
  writeFileSync(`${file}.new`, text, { mode: 0o600, flush: true });
  renameSync(`${file}.new`, file);
}

async function ensureSigningKey(
  pair: KeyFiles["accounts"][AccountName],
  name: AccountName,
  make: typeof generateDsaKey,
): Promise<void> {
  if (existsSync(pair.privateKey) && existsSync(pair.publicKey)) return mendSigningKey(pair);
  const { details } = accounts[name];
  const key = await make({ name: details.name, email: details.registryContact.email });
  writeAtomically(pair.privateKey, key.privateKey);
  writeAtomically(pair.publicKey, key.publicKey);
}

/** An earlier release made keys that PGPy cannot load. */
async function mendSigningKey(pair: KeyFiles["accounts"][AccountName]): Promise<void> {
  // One that cannot be read here is somebody's own, and is left alone.
  const key = await readPrivateKey(readText(pair.privateKey), { allowLegacy: true }).catch(() => undefined);
  if (!key || !(await dropSha3(key))) return;
  // The private half last, since it is what shows that the work is done.
  writeAtomically(pair.publicKey, key.toPublic().armor());
  writeAtomically(pair.privateKey, key.armor());
}

/** Signed by itself: the server knows each one by sight. Its name has the shape that InternetNZ gives. */
async function ensureClientCertificate(files: KeyFiles, name: AccountName): Promise<void> {
  const pair = files.clients[name];
  if (existsSync(pair.certificate) && existsSync(pair.key)) return;
  const commonName = `ote.${eppAccounts[name].clientId}.${accounts[name].details.name.replaceAll(" ", "")}.epp`;
  const made = await generate([{ name: "commonName", value: commonName }], {
    ...validity(),
    keyType: "ec",
    extensions: [
      { name: "basicConstraints", cA: false },
      { name: "extKeyUsage", clientAuth: true },
    ],
  });
  writeAtomically(pair.key, made.private);
  writeAtomically(pair.certificate, made.cert);
}

const validity = (): { algorithm: string; notBeforeDate: Date; notAfterDate: Date } => ({
  algorithm: "sha256",
  notBeforeDate: new Date(Date.now() - DAY_MS),
  notAfterDate: new Date(Date.now() + CERTIFICATE_DAYS * DAY_MS),
});

/** The authority's key is never stored, so trusting it trusts this one server and no other. */
async function ensureCertificates(files: KeyFiles): Promise<void> {
  if ([files.authority, files.serverCertificate, files.serverKey].every(existsSync)) return;
  const common = { ...validity(), keySize: 2048 };
  const authority = await generate([{ name: "commonName", value: "Rehita sandbox authority" }], {
    ...common,
    extensions: [
      { name: "basicConstraints", cA: true, critical: true },
      { name: "keyUsage", keyCertSign: true, cRLSign: true, critical: true },
    ],
  });
  const server = await generate([{ name: "commonName", value: "localhost" }], {
    ...common,
    ca: { key: authority.private, cert: authority.cert },
    extensions: [
      { name: "basicConstraints", cA: false },
      { name: "keyUsage", digitalSignature: true, keyEncipherment: true, critical: true },
      { name: "extKeyUsage", serverAuth: true },
      {
        name: "subjectAltName",
        altNames: [
          { type: 2, value: "localhost" },
          { type: 7, ip: LOOPBACK },
        ],
      },
    ],
  });
  writeAtomically(files.serverKey, server.private);
  writeAtomically(files.serverCertificate, server.cert);
  writeAtomically(files.authority, authority.cert);
}
