import { type Command, InvalidArgumentError, Option } from "commander";
import { readCertificates } from "@/lib/registry/certificates";
import {
  PgpError,
  readPrivateKey,
  readPublicKeys,
  type SrsClientOptions,
  XmlError,
} from "@/lib/registry/protocols/srs";
import { readText } from "@/lib/registry/protocols/xml";
import { addFile, parseSeconds } from "../parse-flags";
import { InputError, readInput } from "./read-input";

export interface ConnectionFlags {
  url: string;
  registrarId: string;
  sign: string;
  verify: string[];
  certificate?: string;
  /** Seconds. */
  timeout: number;
  passphraseFile?: string;
  allowLegacySignatures?: boolean;
}

/**
 * Ready for `new SrsClient(…)`. To store it, use `signingKey.armor()`, which is unlocked and so must be encrypted,
 * and each registry key's `armor()`.
 */
interface LoadedConnection extends SrsClientOptions {
  registrarId: string;
  /** PEM. */
  certificate?: string;
  timeoutMs: number;
  allowLegacy: boolean;
}

/** The flags of InternetNZ's own client. */
export function addConnectionFlags(command: Command): Command {
  return command
    .requiredOption("--url <url>", "the registry's address, such as https://host/srs/registrar", parseUrl)
    .requiredOption("--registrar-id <id>", "your registrar id", parseRegistrarId)
    .requiredOption("--sign <file>", "your private OpenPGP key")
    .requiredOption("--verify <file>", "the registry's public key or keys (may be repeated)", addFile)
    .option("--certificate <file>", "the CA that issued the registry's TLS certificate")
    .addOption(new Option("--timeout <seconds>", "how long to wait for a reply").default(180).argParser(parseSeconds))
    .option("--passphrase-file <file>", "holds your key's passphrase (or set REHITA_KEY_PASSPHRASE)")
    .option("--allow-legacy-signatures", "accept SHA-1 signatures and DSA keys");
}

/** Reads and checks the files that the flags name. It throws InputError, naming the flag at fault. */
export async function loadConnection(flags: ConnectionFlags): Promise<LoadedConnection> {
  const allowLegacy = flags.allowLegacySignatures ?? false;
  const passphrase = flags.passphraseFile
    ? await load("--passphrase-file", flags.passphraseFile, (bytes) => readText(bytes).split(/\r?\n/)[0])
    : process.env.REHITA_KEY_PASSPHRASE;
  const signingKey = await load("--sign", flags.sign, (bytes) => readPrivateKey(bytes, { passphrase, allowLegacy }));
  const keys = await Promise.all(flags.verify.map((file) => load("--verify", file, readPublicKeys)));
  return {
    url: flags.url,
    registrarId: flags.registrarId,
    signingKey,
    registryKeys: await readPublicKeys(keys.flat().map((key) => key.armor())),
    certificate: flags.certificate ? await load("--certificate", flags.certificate, toPem) : undefined,
    timeoutMs: Math.ceil(flags.timeout * 1000),
    allowLegacy,
  };
}

const remedies: Partial<Record<PgpError["fault"], string>> = {
  "passphrase-needed": " Set REHITA_KEY_PASSPHRASE, or use --passphrase-file.",
  legacy: " Use --allow-legacy-signatures.",
};

export async function load<Value>(
  flag: string,
  file: string,
  read: (bytes: Buffer) => Value | Promise<Value>,
): Promise<Value> {
  const bytes = await readInput(file).catch((error: Error) => {
    throw new InputError(`${flag}: ${error.message}`);
  });
  try {
    return await read(bytes);
  } catch (error) {
    if (!(error instanceof PgpError || error instanceof XmlError || error instanceof InputError)) throw error;
    const remedy = error instanceof PgpError ? (remedies[error.fault] ?? "") : "";
    throw new InputError(`${flag} ${file}: ${error.message}${remedy}`);
  }
}

// TLS ignores a CA that it cannot parse, which would show up later as a puzzling handshake failure.
export function toPem(bytes: Buffer): string {
  const certificates = readCertificates(bytes);
  if (!certificates) throw new InputError("This is not an X.509 certificate, as PEM or DER.");
  return certificates.join("");
}

function parseUrl(url: string): string {
  if (URL.canParse(url) && /^https?:$/.test(new URL(url).protocol)) return url;
  throw new InvalidArgumentError("It must be like https://host/srs/registrar.");
}

function parseRegistrarId(id: string): string {
  if (/^\d{1,15}$/.test(id.trim())) return String(Number(id));
  throw new InvalidArgumentError("It must be a whole number.");
}
