import type { Command } from "commander";
import {
  checkRequest,
  decodeDocument,
  describeProblems,
  InvalidDocumentError,
  isRequest,
  type Problem,
  type RequestRules,
} from "@/lib/registry/protocols/srs";
import { readText } from "@/lib/registry/protocols/xml";
import { exitStatus } from "../exit-status";
import { fileCommand, runOnFile } from "../file-command";
import { addConnectionFlags } from "./connection-flags";
import { jsonToXml, readDocument } from "./read-document";
import { readInput } from "./read-input";
import { sendFile } from "./send-file";

const wildcardFlag = ["--allow-wildcard-update", "let a DomainUpdate's filter hold * or ?"] as const;

export function addSrsCommands(program: Command): void {
  const srs = program.command("srs").description("work with SRS documents; none of these needs a database");
  const onFile = (name: string, description: string): Command => fileCommand(srs, name, description);

  addConnectionFlags(onFile("send", "validate, sign and post a request, then verify and print the reply"))
    .option(...wildcardFlag)
    .action(runOnFile(sendFile));
  onFile("validate", "check a request or a reply against the schema")
    .option(...wildcardFlag)
    .action(runOnFile(validate));
  onFile("decode", "turn XML into JSON").action(runOnFile(decode));
  onFile("encode", "turn JSON into XML")
    .option("--wire", "write it as it would be sent, not laid out for reading")
    .action(runOnFile(encode));
}

async function validate(file: string, rules: RequestRules): Promise<number> {
  const { document, problems } = decodeDocument(await readDocument(file));
  const all = isRequest(document) ? [...problems, ...checkRequest(document, rules)] : problems;
  if (all.length > 0) throw new InvalidDocumentError(all);
  console.log(`Valid ${document.Root}, version ${document.VerMajor}.${document.VerMinor}.`);
  return exitStatus.done;
}

async function decode(file: string): Promise<number> {
  const { document, problems } = decodeDocument(await readDocument(file));
  console.log(JSON.stringify(document, null, 2));
  return warn(problems);
}

async function encode(file: string, flags: { wire?: boolean }): Promise<number> {
  const xml = jsonToXml(readText(await readInput(file)), flags.wire ? undefined : "readable");
  const { problems } = decodeDocument(xml);
  console.log(xml.trimEnd());
  return warn(problems);
}

// Real traffic is not always valid, and converting it must still work.
function warn(problems: Problem[]): number {
  if (problems.length > 0) console.error(`Converted, but not valid:\n${describeProblems(problems)}`);
  return exitStatus.done;
}
