import type { Key } from "openpgp";
import { PgpError } from "./pgp-error";
import { fingerprintOf, requireUsable } from "./policy";

export interface KeyDescription {
  fingerprint: string;
  userId: string;
  /** Such as "RSA 4096". */
  algorithm: string;
  createdAt: Date;
  /** When it stops being able to sign; null for never. */
  expiresAt: Date | null;
  status: "valid" | "expired" | "revoked" | "legacy" | "unusable";
}

export async function describeKey(key: Key, now: Date = new Date()): Promise<KeyDescription> {
  const signer = await key.getSigningKey(undefined, now).catch(() => key);
  const expiries = await Promise.all([key.getExpirationTime(), signer.getExpirationTime()]);
  const dates = expiries.filter((expiry) => expiry instanceof Date).map((expiry) => expiry.getTime());
  const { algorithm, bits, curve } = signer.getAlgorithmInfo();
  const family = /^(rsa|dsa|ecdsa|eddsa)/.exec(algorithm)?.[0].toUpperCase().replace("EDDSA", "EdDSA") ?? algorithm;
  return {
    fingerprint: fingerprintOf(key),
    userId: key.getUserIDs()[0] ?? "",
    algorithm: `${family} ${bits ?? curve?.replace("Legacy", "") ?? ""}`.trim(),
    createdAt: key.getCreationTime(),
    expiresAt: dates.length > 0 ? new Date(Math.min(...dates)) : null,
    status: await statusOf(key, now),
  };
}

async function statusOf(key: Key, now: Date): Promise<KeyDescription["status"]> {
  try {
    await requireUsable(key, undefined, { now });
    return "valid";
  } catch (error) {
    const fault = error instanceof PgpError ? error.fault : undefined;
    return fault === "expired" || fault === "revoked" || fault === "legacy" ? fault : "unusable";
  }
}
