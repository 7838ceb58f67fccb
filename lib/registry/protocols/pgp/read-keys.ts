import { decryptKey, type Key, type PrivateKey, type PublicKey, readKeys } from "openpgp";
import { PgpError, reasonOf } from "./pgp-error";
import { fingerprintOf, type PgpOptions, requireUsable } from "./policy";

/** A key file's content: armoured text, or the bytes of an armoured or binary export. */
export type KeySource = string | Uint8Array;

const maxKeyFileBytes = 4 * 1024 * 1024;

/** Reads and unlocks the one private key in a file, and checks that it can sign today. Do this once, and keep it. */
export async function readPrivateKey(
  source: KeySource,
  options: PgpOptions & { passphrase?: string } = {},
): Promise<PrivateKey> {
  const keys = (await readAll(source)).filter((key) => key.isPrivate());
  const [locked] = keys;
  if (!locked) {
    throw new PgpError("unreadable", "This is a public key. Signing needs the output of gpg --export-secret-keys.");
  }
  if (keys.length > 1) {
    const found = keys.map(fingerprintOf).join(", ");
    throw new PgpError("unreadable", `There are ${keys.length} private keys here (${found}). Export only one.`);
  }
  await requireUsable(locked, undefined, options);
  return locked.isDecrypted() ? locked : unlock(locked, options.passphrase);
}

/** Reads every key in a file. An expired or revoked one is kept, so that its signatures can be refused by name. */
export async function readPublicKeys(source: KeySource | readonly KeySource[]): Promise<PublicKey[]> {
  const sources = typeof source === "string" || source instanceof Uint8Array ? [source] : source;
  const byFingerprint = new Map<string, PublicKey>();
  for (const key of (await Promise.all(sources.map(readAll))).flat()) {
    // A later export of the same key may revoke it or extend its life.
    const earlier = byFingerprint.get(key.getFingerprint());
    byFingerprint.set(key.getFingerprint(), earlier ? await earlier.update(key.toPublic()) : key.toPublic());
  }
  return [...byFingerprint.values()];
}

async function unlock(privateKey: PrivateKey, passphrase: string | undefined): Promise<PrivateKey> {
  const name = fingerprintOf(privateKey);
  if (!passphrase) throw new PgpError("passphrase-needed", `The key ${name} is locked, and needs its passphrase.`);
  try {
    return await decryptKey({ privateKey, passphrase });
  } catch (error) {
    if (/passphrase/i.test(reasonOf(error))) {
      throw new PgpError("passphrase-wrong", `That is not the passphrase of the key ${name}.`);
    }
    throw new PgpError("unreadable", `The key ${name} cannot be unlocked (${reasonOf(error)}).`);
  }
}

async function readAll(source: KeySource): Promise<Key[]> {
  if (source.length > maxKeyFileBytes) throw new PgpError("unreadable", "A key file is limited to 4 MB.");
  const blocks = armouredBlocks(typeof source === "string" ? source : asText(source));
  // Every binary packet opens with its top bit set.
  const binary = typeof source !== "string" && (source[0] ?? 0) >= 0x80;
  if (blocks.length === 0 && !binary) {
    throw new PgpError("unreadable", "No whole OpenPGP key was found. Export one with gpg --armor.");
  }
  try {
    if (blocks.length === 0) return await readKeys({ binaryKeys: source as Uint8Array });
    return (await Promise.all(blocks.map((armoredKeys) => readKeys({ armoredKeys })))).flat();
  } catch (error) {
    throw new PgpError("unreadable", `This is not an OpenPGP key, or it is damaged (${reasonOf(error)}).`);
  }
}

// Armour is ASCII, so dropping zero bytes also reads the UTF-16 that PowerShell's ">" writes.
function asText(bytes: Uint8Array): string {
  return Buffer.from(bytes.filter((byte) => byte !== 0)).toString("latin1");
}

/** Finds each block among other text, and undoes the indenting, no-break spaces and line endings that pasting brings. */
function armouredBlocks(text: string): string[] {
  const pieces = text.replace(/\xc2?\xa0/g, " ").split(/(?=-----BEGIN PGP (?:PUBLIC|PRIVATE) KEY BLOCK-----)/);
  return pieces
    .filter((piece) => /^-----BEGIN PGP \w+ KEY/.test(piece))
    .map((piece) => {
      const end = /-----END PGP \w+ KEY BLOCK-----/.exec(piece);
      if (!end) throw new PgpError("unreadable", "A key has no END line. The file may be cut short.");
      const lines = piece.slice(0, end.index + end[0].length).split(/[\r\n]+/);
      const [begin, ...rest] = lines.map((line) => line.trim()).filter((line) => line && !line.includes(":"));
      return [begin, "", ...rest].join("\n");
    });
}
