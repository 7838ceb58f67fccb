import { createCipheriv, createDecipheriv, createHash, hkdfSync, randomBytes } from "node:crypto";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { z } from "zod";
import { Problem } from "./problem";

const KEY_BYTES = 32;
const NONCE_BYTES = 12;
const TAG_BYTES = 16;

/** Hashes made with these keys are stored or mailed, and cannot be made again. So a rotation carries the keys over. */
export const lastingPurposes = ["request hash", "transfer status", "UDAI fingerprints"];

/** These change with the master key, at a cost that docs/running/security.md states. */
export const passingPurposes = [
  "storage",
  "key id",
  "sign-in cookies",
  "rate limits",
  "mailed codes",
  "transfer codes",
];

const carriedKeys = z.record(z.string(), z.base64());

/** Encrypts stored secrets with AES-256-GCM, under a master key that is kept outside the database. */
export class Secrets {
  readonly #masterKey: Buffer;
  readonly #storageKey: Buffer;
  readonly #carried: Map<string, string>;
  readonly #derived = new Map<string, ArrayBuffer>();
  /** Stored with each secret, so that the wrong master key is told apart from damaged data. */
  readonly keyId: string;

  constructor(masterKey: Buffer, carried: Record<string, string> = {}) {
    this.#masterKey = masterKey;
    this.#carried = new Map(Object.entries(carried));
    this.#storageKey = this.derive("storage");
    // A file that has lost its carried keys is then refused as another key.
    const id = createHash("sha256")
      .update(this.derive("key id"))
      .update([...this.#carried].join());
    this.keyId = id.digest("hex").slice(0, 8);
  }

  /** What everything sealed under this key begins with. */
  get mark(): string {
    return `v1.${this.keyId}.`;
  }

  /** The text of a key file to take this one's place. It cannot open what this key sealed. */
  successor(): string {
    const carried = Object.fromEntries(
      lastingPurposes.map((purpose) => [purpose, this.derive(purpose).toString("base64")]),
    );
    return `${randomBytes(KEY_BYTES).toString("base64")}.${Buffer.from(JSON.stringify(carried)).toString("base64")}\n`;
  }

  /** A key of its own for each purpose, such as sign-in cookies. */
  derive(purpose: string): Buffer {
    const carried = this.#carried.get(purpose);
    if (carried) return Buffer.from(carried, "base64");
    const key = this.#derived.get(purpose) ?? hkdfSync("sha256", this.#masterKey, "rehita", purpose, KEY_BYTES);
    this.#derived.set(purpose, key);
    return Buffer.from(key.slice(0));
  }

  seal(text: string): string {
    const nonce = randomBytes(NONCE_BYTES);
    const cipher = createCipheriv("aes-256-gcm", this.#storageKey, nonce);
    const sealed = Buffer.concat([nonce, cipher.update(text, "utf8"), cipher.final(), cipher.getAuthTag()]);
    return this.mark + sealed.toString("base64");
  }

  open(sealed: string): string {
    const [, keyId, payload = ""] = sealed.split(".");
    if (keyId !== this.keyId) {
      throw new Problem("This secret was stored under another master key. Check REHITA_MASTER_KEY_FILE.");
    }
    const bytes = Buffer.from(payload, "base64");
    const decipher = createDecipheriv("aes-256-gcm", this.#storageKey, bytes.subarray(0, NONCE_BYTES), {
      authTagLength: TAG_BYTES,
    });
    decipher.setAuthTag(bytes.subarray(-TAG_BYTES));
    return Buffer.concat([decipher.update(bytes.subarray(NONCE_BYTES, -TAG_BYTES)), decipher.final()]).toString("utf8");
  }
}

/** Makes the master key file, and fails rather than replace one. */
export function createMasterKey(file: string): void {
  mkdirSync(dirname(file), { recursive: true, mode: 0o700 });
  writeFileSync(file, `${randomBytes(KEY_BYTES).toString("base64")}\n`, { mode: 0o600, flag: "wx", flush: true });
}

export function loadSecrets(file: string): Secrets {
  let text: string;
  try {
    text = readFileSync(file, "utf8").trim();
  } catch (cause) {
    throw new Problem(`The master key cannot be read at ${file}. Restore it, or set REHITA_MASTER_KEY_FILE.`, {
      cause,
    });
  }
  const [own = "", carried] = text.split(".");
  const key = Buffer.from(own, /^[0-9a-f]{64}$/i.test(own) ? "hex" : "base64");
  if (key.length !== KEY_BYTES) throw new Problem(`${file} must hold ${KEY_BYTES} random bytes, in base64 or hex.`);
  if (carried === undefined) return new Secrets(key);
  try {
    return new Secrets(key, carriedKeys.parse(JSON.parse(Buffer.from(carried, "base64").toString())));
  } catch {
    throw new Problem(`${file} is damaged after its full stop. Restore the whole line.`);
  }
}
