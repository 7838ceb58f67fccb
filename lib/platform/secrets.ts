import { createCipheriv, createDecipheriv, createHash, hkdfSync, randomBytes } from "node:crypto";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { Problem } from "./problem";

const KEY_BYTES = 32;
const NONCE_BYTES = 12;
const TAG_BYTES = 16;

/** Encrypts stored secrets with AES-256-GCM, under a master key that is kept outside the database. */
export class Secrets {
  readonly #masterKey: Buffer;
  readonly #storageKey: Buffer;
  /** Stored with each secret, so that the wrong master key is told apart from damaged data. */
  readonly keyId: string;

  constructor(masterKey: Buffer) {
    this.#masterKey = masterKey;
    this.#storageKey = this.derive("storage");
    this.keyId = createHash("sha256").update(this.derive("key id")).digest("hex").slice(0, 8);
  }

  /** A key of its own for each purpose, such as sign-in cookies. */
  derive(purpose: string): Buffer {
    return Buffer.from(hkdfSync("sha256", this.#masterKey, "rehita", purpose, KEY_BYTES));
  }

  seal(text: string): string {
    const nonce = randomBytes(NONCE_BYTES);
    const cipher = createCipheriv("aes-256-gcm", this.#storageKey, nonce);
    const sealed = Buffer.concat([nonce, cipher.update(text, "utf8"), cipher.final(), cipher.getAuthTag()]);
    return `v1.${this.keyId}.${sealed.toString("base64")}`;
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
  const key = Buffer.from(text, /^[0-9a-f]{64}$/i.test(text) ? "hex" : "base64");
  if (key.length !== KEY_BYTES) throw new Problem(`${file} must hold ${KEY_BYTES} random bytes, in base64 or hex.`);
  return new Secrets(key);
}
