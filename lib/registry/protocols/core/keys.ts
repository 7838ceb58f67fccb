// CORE demands DSA and SHA-1. They are allowed by the options of each call, so no other connection is weakened.
import { generateKeyPair } from "node:crypto";
import { promisify } from "node:util";
import * as openpgp from "openpgp";
import {
  type GeneratedKey,
  type KeySource,
  PgpError,
  type PrivateKey,
  type PublicKey,
  readPrivateKey,
  readPublicKeys,
} from "../pgp";
import type { Signable } from "../pgp/drop-sha3";
import { armourNewKey } from "../pgp/generate-key";
import { configFor, fingerprintOf, requireUsable } from "../pgp/policy";

const config: openpgp.Config = { ...configFor({ allowLegacy: true }), nonDeterministicSignaturesViaNotation: false };

/** Armoured and detached. The packet is made here because openpgp's `sign` prefers the key's own choice of hash. */
export async function signWithSha1(bytes: Uint8Array, key: PrivateKey): Promise<string> {
  const now = new Date();
  await requireUsable(key, undefined, { allowLegacy: true, now });
  const { keyPacket } = await key.getSigningKey(undefined, null, undefined, config);
  const packet = Object.assign(new openpgp.SignaturePacket(), {
    signatureType: openpgp.enums.signature.binary,
    publicKeyAlgorithm: keyPacket.algorithm,
    hashAlgorithm: openpgp.enums.hash.sha1,
  });
  const [data] = (await openpgp.createMessage({ binary: bytes })).packets;
  await (packet as unknown as Signable).sign(keyPacket, data, now, true, config);
  const packets = new openpgp.PacketList<openpgp.SignaturePacket>();
  packets.push(packet);
  return new openpgp.Signature(packets).armor();
}

/** A longer DSA key needs a longer hash than SHA-1, and gpg would refuse its signatures. */
function requireDsa<Key extends openpgp.Key>(key: Key): Key {
  const { algorithm, bits = 0 } = key.getAlgorithmInfo();
  if (algorithm === "dsa" && bits <= 1024) return key;
  const message = `The key ${fingerprintOf(key)} is not DSA of 1024 bits, the only kind that CORE accepts.`;
  throw new PgpError("cannot-sign", `${message} Make one with: gpg --quick-generate-key NAME dsa1024`);
}

export async function readSigningKey(source: KeySource, passphrase?: string): Promise<PrivateKey> {
  return requireDsa(await readPrivateKey(source, { passphrase, allowLegacy: true }));
}

export async function readVerifyingKeys(source: KeySource | readonly KeySource[]): Promise<PublicKey[]> {
  return (await readPublicKeys(source)).map(requireDsa);
}

/** Every INTEGER in a DER structure, in order, looking inside sequences, bit strings and octet strings. */
function integersIn(der: Buffer): Buffer[] {
  if (der.length === 0) return [];
  const [tag, first] = [der.readUInt8(0), der.readUInt8(1)];
  const start = 2 + (first < 0x80 ? 0 : first - 0x80);
  const end = start + (first < 0x80 ? first : der.readUIntBE(2, start - 2));
  const body = der.subarray(tag === 0x03 ? start + 1 : start, end);
  const inside = tag === 0x02 ? [body] : [0x30, 0x03, 0x04].includes(tag) ? integersIn(body) : [];
  return [...inside, ...integersIn(der.subarray(end))];
}

const twoBytes = (value: number): Buffer => Buffer.from([(value >> 8) & 0xff, value & 0xff]);

function toMpi(integer: Buffer): Buffer {
  const bytes = integer.subarray(integer.findIndex((byte) => byte !== 0));
  return Buffer.concat([twoBytes(bytes.length * 8 + 24 - Math.clz32(bytes.readUInt8(0))), bytes]);
}

/** openpgp makes no DSA keys, so Node makes the numbers, and they are laid out as RFC 4880's secret-key packet. */
export async function generateDsaKey(user: { name: string; email?: string }): Promise<GeneratedKey> {
  const pair = await promisify(generateKeyPair)("dsa", { modulusLength: 1024, divisorLength: 160 });
  const publicPart = integersIn(pair.publicKey.export({ type: "spki", format: "der" })).map(toMpi);
  const secret = Buffer.concat(
    integersIn(pair.privateKey.export({ type: "pkcs8", format: "der" }))
      .slice(-1)
      .map(toMpi),
  );
  const head = Buffer.from([4, 0, 0, 0, 0, openpgp.enums.publicKey.dsa]);
  head.writeUInt32BE(Math.floor(Date.now() / 1000), 1);
  const checksum = twoBytes(secret.reduce((sum, byte) => sum + byte, 0));
  const body = Buffer.concat([head, ...publicPart, Buffer.from([0]), secret, checksum]);
  const bare = await openpgp.readPrivateKey({
    binaryKey: Buffer.concat([Buffer.from([0x95]), twoBytes(body.length), body]),
  });
  const { privateKey } = await openpgp.reformatKey({
    privateKey: bare,
    userIDs: [user],
    format: "object",
    config,
  });
  return armourNewKey(privateKey);
}
