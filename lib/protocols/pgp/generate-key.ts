import * as openpgp from "openpgp";
import { fingerprintOf } from "./policy";

export interface GeneratedKey {
  /** Armoured. */
  privateKey: string;
  /** Armoured. */
  publicKey: string;
  fingerprint: string;
}

/** A new signing key. It is RSA, because no SRS is known to have accepted elliptic curves. */
export async function generateKey(options: {
  name: string;
  email?: string;
  passphrase?: string;
  bits?: 2048 | 3072 | 4096;
}): Promise<GeneratedKey> {
  const { privateKey, publicKey } = await openpgp.generateKey({
    type: "rsa",
    rsaBits: options.bits ?? 3072,
    userIDs: [{ name: options.name, email: options.email }],
    passphrase: options.passphrase,
    subkeys: [],
    format: "object",
  });
  return { privateKey: privateKey.armor(), publicKey: publicKey.armor(), fingerprint: fingerprintOf(publicKey) };
}
