import { type Config, config, enums, type Key, type KeyID } from "openpgp";
import { PgpError, reasonOf } from "./pgp-error";

export interface PgpOptions {
  /** Accept SHA-1 signatures, DSA keys and 1024-bit RSA keys, as old SRS installations used. */
  allowLegacy?: boolean;
  /** The real time, unless a test says otherwise. */
  now?: Date;
}

export const clockSkewMs = 5 * 60_000;

export function configFor({ allowLegacy }: PgpOptions): Config {
  if (!allowLegacy) return config;
  return {
    ...config,
    rejectMessageHashAlgorithms: new Set([enums.hash.md5, enums.hash.ripemd]),
    rejectPublicKeyAlgorithms: new Set([enums.publicKey.elgamal]),
    minRSABits: 1024,
  };
}

export function fingerprintOf(key: Key): string {
  return key.getFingerprint().toUpperCase();
}

/** Throws, naming the cause, unless the key (or its subkey with this id) may sign at this moment. */
export async function requireUsable(key: Key, keyId: KeyID | undefined, options: PgpOptions): Promise<void> {
  const now = options.now ?? new Date();
  const check = (date: Date): Promise<unknown> => key.getSigningKey(keyId, date, undefined, configFor(options));
  try {
    await check(now);
  } catch (error) {
    // A key made a moment ago, on a machine whose clock runs fast, is not valid yet by ours.
    await check(new Date(now.getTime() + clockSkewMs)).catch(() => {
      throw explainUnusable(fingerprintOf(key), reasonOf(error));
    });
  }
}

function explainUnusable(fingerprint: string, reason: string): PgpError {
  if (/revoked/i.test(reason)) return new PgpError("revoked", `The key ${fingerprint} has been revoked.`);
  if (/expired/i.test(reason)) return new PgpError("expired", `The key ${fingerprint} has expired.`);
  if (/too weak|shorter than/i.test(reason)) {
    return new PgpError(
      "legacy",
      `The key ${fingerprint} is DSA or short RSA, which is refused unless legacy signatures are allowed.`,
    );
  }
  return new PgpError("cannot-sign", `The key ${fingerprint} cannot be used for signatures (${reason}).`);
}
