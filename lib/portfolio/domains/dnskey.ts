import { createHash } from "node:crypto";
import type { DsRecord } from "@/lib/registry/model";

export interface Dnskey {
  flags: number;
  protocol: number;
  algorithm: number;
  publicKey: Buffer;
}

const hashes = { 1: "sha1", 2: "sha256", 4: "sha384" } as const;

/** The DS record of a key (RFC 4034, 5.1.4 and appendix B). `name` is the xn-- form, in lower case. */
export function dsOfKey(name: string, key: Dnskey, digestType: keyof typeof hashes = 2): DsRecord {
  const { flags, protocol, algorithm, publicKey } = key;
  const data = Buffer.concat([Buffer.from([flags >> 8, flags & 0xff, protocol, algorithm]), publicKey]);
  const owner = [...name.split("."), ""].map((label) => Buffer.from([label.length, ...Buffer.from(label)]));
  const sum = data.reduce((total, byte, index) => total + (index % 2 === 0 ? byte << 8 : byte), 0);
  const digest = createHash(hashes[digestType]).update(Buffer.concat([...owner, data]));
  return { keyTag: (sum + (sum >> 16)) & 0xffff, algorithm, digestType, digest: digest.digest("hex").toUpperCase() };
}
