import * as openpgp from "openpgp";
import { dropSha3 } from "./drop-sha3";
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
  const { privateKey } = await openpgp.generateKey({
    type: "rsa",
    rsaBits: options.bits ?? 3072,
    userIDs: [{ name: options.name, email: options.email }],
    subkeys: [],
    format: "object",
  });
  return armourNewKey(privateKey, options.passphrase);
}

/** Takes a key that openpgp has just made, unlocked, and gives it in a form that other programs can load. */
export async function armourNewKey(privateKey: openpgp.PrivateKey, passphrase?: string): Promise<GeneratedKey> {
  await dropSha3(privateKey);
  const kept = passphrase ? await openpgp.encryptKey({ privateKey, passphrase }) : privateKey;
  return { privateKey: kept.armor(), publicKey: kept.toPublic().armor(), fingerprint: fingerprintOf(kept) };
}
