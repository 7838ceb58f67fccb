import { type Command, InvalidArgumentError, Option } from "commander";
import * as core from "@/lib/registry/protocols/core";
import { loadSecret } from "../epp/connection-flags";
import { addFile, parseHost, parsePort, parseSeconds } from "../parse-flags";
import { load } from "../srs/connection-flags";

export interface CoreFlags {
  registrarId: string;
  sign: string;
  verify: string[];
  passphraseFile?: string;
  host?: string;
  port: number;
  /** Where mail from the registry is delivered. */
  listen?: { host: string; port: number };
  /** Seconds. */
  timeout: number;
}

export function addCoreFlags(command: Command): Command {
  return command
    .option("--host <name>", "the registry's server", parseHost)
    .addOption(new Option("--port <number>", "its port").default(core.USUAL_PORT).argParser(parsePort))
    .requiredOption("--registrar-id <id>", "your handle, such as CORE-326", parseRegistrarId)
    .requiredOption("--sign <file>", "your private OpenPGP key, which must be DSA")
    .requiredOption("--verify <file>", "the registry's public key or keys (may be repeated)", addFile)
    .option("--passphrase-file <file>", "holds your key's passphrase (or set REHITA_KEY_PASSPHRASE)")
    .option("--listen <[address:]port>", "where to take the registry's mail, over SMTP", parseListen)
    .addOption(new Option("--timeout <seconds>", "how long to wait for a reply").default(60).argParser(parseSeconds));
}

/** Reads and checks the files that the flags name. It throws InputError, naming the flag at fault. */
export async function loadCoreKeys(
  flags: CoreFlags,
): Promise<Pick<core.CoreClientOptions, "signingKey" | "registryKeys">> {
  const passphrase = await loadSecret("--passphrase-file", flags.passphraseFile, process.env.REHITA_KEY_PASSPHRASE);
  const signingKey = await load("--sign", flags.sign, (bytes) => core.readSigningKey(bytes, passphrase));
  const keys = await Promise.all(flags.verify.map((file) => load("--verify", file, core.readVerifyingKeys)));
  return { signingKey, registryKeys: keys.flat() };
}

function parseRegistrarId(typed: string): string {
  const id = typed.trim().toUpperCase();
  if (core.isRegistrarId(id)) return id;
  throw new InvalidArgumentError("It must be like CORE-326.");
}

function parseListen(typed: string): CoreFlags["listen"] {
  const colon = typed.lastIndexOf(":");
  const host = colon < 0 ? "127.0.0.1" : parseHost(typed.slice(0, colon).replace(/^\[(.*)\]$/, "$1"));
  return { host, port: parsePort(typed.slice(colon + 1)) };
}
