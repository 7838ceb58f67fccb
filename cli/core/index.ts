import { type Command, InvalidArgumentError } from "commander";
import * as core from "@/lib/registry/protocols/core";
import { readText } from "@/lib/registry/protocols/xml";
import { exitStatus } from "../exit-status";
import { fileCommand, runOnFile } from "../file-command";
import { InputError, nameOf, readInput } from "../srs/read-input";
import { addCoreFlags, type CoreFlags, loadCoreKeys } from "./connection-flags";

interface SendFlags extends CoreFlags {
  mailTo?: string;
  mailFrom?: string;
}

export function addCoreCommands(program: Command): void {
  const group = program.command("core").description("speak to a CORE registry; this needs no database");
  addCoreFlags(fileCommand(group, "send", "check, sign and send a payload, and print the verified reply's"))
    .option("--mail-to <address>", "send by email, through SMTP_URL, instead of to --host", parseAddress)
    .option("--mail-from <address>", "where the replies go; its mail must reach --listen", parseAddress)
    .action(runOnFile(sendFile));
}

function parseAddress(typed: string): string {
  if (core.isMailAddress(typed.trim())) return typed.trim();
  throw new InvalidArgumentError("It must be an email address.");
}

function chooseTransport({ host, port, mailTo: to, mailFrom: from, listen }: SendFlags): core.Transport {
  if (host && !to) return core.tcpTransport({ host, port });
  if (host || !to) throw new InputError("Give either --host, for TCP, or --mail-to, for email.");
  const smtpUrl = process.env.SMTP_URL ?? "";
  if (!from || !listen || !/^smtps?:\/\//.test(smtpUrl)) {
    throw new InputError("--mail-to needs --mail-from, --listen, and an smtp:// or smtps:// address in SMTP_URL.");
  }
  return core.mailTransport({ smtpUrl, from, to, listen });
}

/** Standard output gets the reply only if it is signed and answers this request. */
async function sendFile(file: string, flags: SendFlags): Promise<number> {
  const text = readText(await readInput(file));
  const client = new core.CoreClient({
    ...(await loadCoreKeys(flags)),
    transport: chooseTransport(flags),
    registrarId: flags.registrarId,
    timeoutMs: Math.ceil(flags.timeout * 1000),
  });
  try {
    if (text.length > core.MAX_MESSAGE_BYTES) throw new core.InvalidMessageError("A message is limited to 1 MB.");
    const { ok, payload } = await client.send(core.parsePayload(text));
    process.stdout.write(core.writePayload(payload).replaceAll("\r\n", "\n"));
    if (ok) return exitStatus.done;
    console.error(`Refused (${payload.get("error-code") ?? "no code"}). ${payload.get("error-text") ?? ""}`.trim());
    return exitStatus.refused;
  } catch (error) {
    if (error instanceof core.InvalidMessageError)
      throw new InputError(`Not valid (${nameOf(file)}): ${error.message}`);
    if (error instanceof core.NotSentError) console.error(`${error.message} Nothing was sent.`);
    else if (error instanceof core.NoAnswerError) {
      const advice = `Before you send a write again, send “status” with request-transaction-id: ${error.transactionId}`;
      console.error(`${error.message}\n${advice}`);
    } else throw error;
    return exitStatus.noAnswer;
  } finally {
    client.close();
  }
}
