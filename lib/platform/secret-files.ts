import { readFileSync, statSync } from "node:fs";
import { resolve } from "node:path";
import { Problem } from "./problem";

type Environment = Record<string, string | undefined>;

const MAX_BYTES = 64 * 1024;

/** The settings that hold a secret. Each may be given as NAME_FILE instead. */
const secretSettings = [
  "DATABASE_URL",
  "SMTP_URL",
  "REHITA_ADMIN_PASSWORD",
  "REHITA_METRICS_TOKEN",
  "REHITA_OIDC_CLIENT_SECRET",
];

/** The environment, with each secret that was given as a file read in. */
export function withSecretFiles(env: Environment): Environment {
  const read = secretSettings.flatMap((name) => {
    const file = env[`${name}_FILE`];
    if (!file) return [];
    if (env[name]) throw new Problem(`Set ${name} or ${name}_FILE, not both.`);
    return [[name, readSecret(`${name}_FILE`, file)] as const];
  });
  return { ...env, ...Object.fromEntries(read) };
}

/** The same files by their full paths, for a process that runs in another folder. */
export function secretFilePaths(env: Environment): Environment {
  const names = secretSettings.map((name) => `${name}_FILE`);
  return Object.fromEntries(names.map((name) => [name, env[name] && resolve(env[name])] as const));
}

// A refusal leaves out the path, which by a slip may be the secret itself.
function readSecret(setting: string, file: string): string {
  let bytes: Buffer | undefined;
  try {
    const stats = statSync(file);
    if (stats.isFile() && stats.size <= MAX_BYTES) bytes = readFileSync(file);
  } catch (cause) {
    throw new Problem(`${setting} names a file that cannot be read (${(cause as NodeJS.ErrnoException).code}).`);
  }
  if (!bytes) throw new Problem(`${setting} must name an ordinary file of at most 64 kB.`);
  const encoding = bytes[0] === 0xff && bytes[1] === 0xfe ? "utf-16le" : "utf-8";
  // Editors add line ends, but a space may be part of a password.
  const secret = new TextDecoder(encoding).decode(bytes).replace(/^[\r\n]+|[\r\n]+$/g, "");
  if (secret.trim() === "") throw new Problem(`${setting} names an empty file.`);
  if (/[\p{Cc}\ufffd]/u.test(secret)) throw new Problem(`${setting} must name a file with one line of UTF-8 text.`);
  return secret;
}
