import { createMessage, enums, type PrivateKey, type PublicKey, readSignature, sign, Signature, verify } from "openpgp";
import { PgpError, reasonOf } from "./pgp-error";
import { clockSkewMs, configFor, fingerprintOf, type PgpOptions, requireUsable } from "./policy";

export interface Signer {
  /** Of the primary key, even when a subkey signed. */
  fingerprint: string;
  signedAt: Date;
}

/** An armoured, detached signature over exactly these bytes. */
export async function signDetached(bytes: Uint8Array, key: PrivateKey, options: PgpOptions = {}): Promise<string> {
  try {
    const signature: unknown = await sign({
      message: await createMessage({ binary: bytes }),
      signingKeys: key,
      detached: true,
      date: options.now ?? new Date(),
      // The salt notation is an extension that the SRS's generation of OpenPGP software never saw.
      config: { ...configFor(options), nonDeterministicSignaturesViaNotation: false },
    });
    return signature as string;
  } catch (error) {
    await requireUsable(key, undefined, options);
    throw new PgpError("cannot-sign", `The key ${fingerprintOf(key)} cannot sign (${reasonOf(error)}).`);
  }
}

/** Says who signed exactly these bytes, or throws a PgpError that says why the signature does not count. */
export async function verifyDetached(
  bytes: Uint8Array,
  armouredSignature: string,
  keys: readonly PublicKey[],
  options: PgpOptions = {},
): Promise<Signer> {
  const { packets } = await readSignature({ armoredSignature: armouredSignature }).catch(() => {
    throw new PgpError("unreadable", "The signature is not an armoured OpenPGP signature.");
  });
  // openpgp keeps a packet of a version or type that it does not know, and such a one names no key.
  const signature = new Signature(packets.filterByTag(enums.packet.signature));
  const issuers = signature.getSigningKeyIDs();
  if (issuers.length === 0) throw new PgpError("unreadable", "The signature is of a kind that cannot be read.");
  let failure: unknown;
  // While keys are being changed, a document may carry a signature from each.
  for (const issuer of issuers.slice(0, 8)) {
    const key = keys.find((candidate) => candidate.getKeys(issuer).length > 0);
    if (!key) continue;
    try {
      await requireUsable(key, issuer, options);
      return {
        fingerprint: fingerprintOf(key),
        signedAt: await checkWith(key, issuer.toHex(), signature, bytes, options),
      };
    } catch (error) {
      failure = error;
    }
  }
  const names = issuers.slice(0, 8).map((issuer) => issuer.toHex().toUpperCase());
  throw failure ?? new PgpError("unknown-key", `The signature is by a key that we do not hold (${names.join(", ")}).`);
}

async function checkWith(
  key: PublicKey,
  issuer: string,
  signature: Signature,
  bytes: Uint8Array,
  options: PgpOptions,
): Promise<Date> {
  const date = new Date((options.now ?? new Date()).getTime() + clockSkewMs);
  const packet = signature.packets.find((candidate) => candidate.issuerKeyID.toHex() === issuer);
  const signedAt = packet?.created ?? date;
  if (signedAt > date) {
    throw new PgpError("future", `The signature is dated ${signedAt.toISOString()}. One of the two clocks is wrong.`);
  }
  if (packet?.hashAlgorithm === enums.hash.sha1 && !options.allowLegacy) {
    throw new PgpError("legacy", "The signature uses SHA-1, which is refused unless legacy signatures are allowed.");
  }
  try {
    const message = await createMessage({ binary: bytes });
    const config = configFor(options);
    const { signatures } = await verify({ message, signature, verificationKeys: key, format: "binary", date, config });
    const match = signatures.find(({ keyID }) => keyID.toHex() === issuer);
    if (!match) throw new Error("it is not a signature over a document");
    await match.verified;
    return signedAt;
  } catch (error) {
    throw new PgpError("mismatch", `The signature does not match the text (${reasonOf(error)}).`);
  }
}
