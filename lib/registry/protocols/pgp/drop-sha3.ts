import { type Config, config, enums, type PrivateKey, readPrivateKey } from "openpgp";

/** openpgp's types leave this method out. */
export interface Signable {
  sign(key: object, data: object | undefined, date: Date | null, detached: boolean, config: Config): Promise<void>;
}

const isSha3 = (hash: enums.hash): boolean => hash === enums.hash.sha3_256 || hash === enums.hash.sha3_512;

/**
 * openpgp lists SHA-3 among each key's preferred hashes, and PGPy, which InternetNZ's SRS client uses, cannot parse such
 * a key. This signs an unlocked key's user ids again without it, in place, and says whether there was any need.
 * The fingerprint and the dates stay, so whoever holds the old public key need not be told.
 */
export async function dropSha3(key: PrivateKey): Promise<boolean> {
  const { keyPacket } = key;
  if (keyPacket.version !== 4 || !keyPacket.isDecrypted()) return false;
  // With no salt, an RSA key comes out the same each time.
  const unsalted = { ...config, nonDeterministicSignaturesViaNotation: false };
  let changed = false;
  for (const { userID, userAttribute, selfCertifications } of key.users) {
    for (const packet of selfCertifications) {
      if (!packet.preferredHashAlgorithms?.some(isSha3)) continue;
      packet.preferredHashAlgorithms = packet.preferredHashAlgorithms.filter((hash) => !isSha3(hash));
      const signed = { key: keyPacket, userID, userAttribute };
      await (packet as unknown as Signable).sign(keyPacket, signed, packet.created, false, unsalted);
      changed = true;
    }
  }
  return changed;
}

/** The same for an armoured private key, such as one that an earlier release made and stored. */
export async function withoutSha3(armoredKey: string): Promise<string> {
  const key = await readPrivateKey({ armoredKey });
  return (await dropSha3(key)) ? key.armor() : armoredKey;
}
