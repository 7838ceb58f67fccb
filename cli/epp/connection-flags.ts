import { createPrivateKey, X509Certificate } from "node:crypto";
import { type Command, Option } from "commander";
import type { EppClientOptions } from "@/lib/registry/protocols/epp";
import { readText } from "@/lib/registry/protocols/xml";
import { parseHost, parsePort, parseSeconds } from "../parse-flags";
import { load, toPem } from "../srs/connection-flags";
import { InputError } from "../srs/read-input";

export interface EppFlags {
  host: string;
  port: number;
  user: string;
  passwordFile?: string;
  clientCertificate?: string;
  clientKey?: string;
  passphraseFile?: string;
  certificate?: string;
  /** Seconds. */
  timeout: number;
}

/** Ready for `new EppClient(…)`. The certificates and the key are PEM, and the key is unlocked. */
interface LoadedEppConnection extends EppClientOptions {
  port: number;
  clientCertificate?: string;
  clientKey?: string;
  certificate?: string;
  timeoutMs: number;
}

export function addEppFlags(command: Command): Command {
  return command
    .requiredOption("--host <name>", "the registry's EPP server", parseHost)
    .addOption(new Option("--port <number>", "its port").default(700).argParser(parsePort))
    .requiredOption("--user <id>", "your EPP user")
    .option("--password-file <file>", "holds its password (or set REHITA_EPP_PASSWORD)")
    .option("--client-certificate <file>", "your TLS certificate, followed by any intermediate ones")
    .option("--client-key <file>", "its private key, unless that is in the same file")
    .option("--passphrase-file <file>", "holds the key's passphrase (or set REHITA_KEY_PASSPHRASE)")
    .option("--certificate <file>", "the CA that issued the registry's TLS certificate")
    .addOption(new Option("--timeout <seconds>", "how long to wait for a reply").default(60).argParser(parseSeconds));
}

/** Reads and checks the files that the flags name. It throws InputError, naming the flag at fault. */
export async function loadEppConnection(flags: EppFlags): Promise<LoadedEppConnection> {
  const user = flags.user.trim();
  if (user.length < 3 || user.length > 16) throw new InputError("--user must have 3 to 16 characters.");
  const password = (await loadSecret("--password-file", flags.passwordFile, process.env.REHITA_EPP_PASSWORD))?.trim();
  if (password === undefined)
    throw new InputError("Give the password with --password-file, or in REHITA_EPP_PASSWORD.");
  if (!/^\P{Cc}{6,16}$/u.test(password)) throw new InputError("The password must have 6 to 16 characters.");
  return {
    host: flags.host,
    port: flags.port,
    user,
    password,
    ...(await loadIdentity(flags)),
    certificate: flags.certificate ? await load("--certificate", flags.certificate, toPem) : undefined,
    timeoutMs: Math.ceil(flags.timeout * 1000),
  };
}

/** The first line of the file that a flag names, if it names one. */
export async function loadSecret(
  flag: string,
  file: string | undefined,
  otherwise: string | undefined,
): Promise<string | undefined> {
  return file ? load(flag, file, (bytes) => readText(bytes).split(/[\r\n]/)[0]) : otherwise;
}

async function loadIdentity(flags: EppFlags): Promise<{ clientCertificate?: string; clientKey?: string }> {
  if (!flags.clientCertificate) {
    if (flags.clientKey) throw new InputError("--client-key needs --client-certificate.");
    return {};
  }
  const clientCertificate = await load("--client-certificate", flags.clientCertificate, toPem);
  const passphrase = await loadSecret("--passphrase-file", flags.passphraseFile, process.env.REHITA_KEY_PASSPHRASE);
  const readKey = (bytes: Buffer): string => unlockKey(bytes, clientCertificate, passphrase);
  const clientKey = await (flags.clientKey
    ? load("--client-key", flags.clientKey, readKey)
    : load("--client-certificate", flags.clientCertificate, readKey));
  return { clientCertificate, clientKey };
}

function unlockKey(bytes: Buffer, certificate: string, passphrase: string | undefined): string {
  const text = bytes.toString("latin1").replaceAll("\0", "");
  const pem = /-----BEGIN ([A-Z ]*PRIVATE KEY)-----.*?-----END \1-----/s.exec(text)?.[0];
  if (!pem) throw new InputError("It holds no private key as PEM. Name the file that does with --client-key.");
  const isLocked = pem.includes("ENCRYPTED");
  if (isLocked && !passphrase)
    throw new InputError("The key is locked. Set REHITA_KEY_PASSPHRASE, or use --passphrase-file.");
  let key;
  try {
    key = createPrivateKey({ key: pem, passphrase });
  } catch {
    throw new InputError(isLocked ? "The passphrase is wrong." : "The private key is damaged.");
  }
  if (!new X509Certificate(certificate).checkPrivateKey(key))
    throw new InputError("This is not the key of the client certificate.");
  return key.export({ type: "pkcs8", format: "pem" }).toString();
}
