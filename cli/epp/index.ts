import type { Command } from "commander";
import { decode, describeProblems } from "@/lib/registry/protocols/epp";
import { readText } from "@/lib/registry/protocols/xml";
import { exitStatus } from "../exit-status";
import { fileCommand, runOnFile } from "../file-command";
import { readInput } from "../srs/read-input";
import { addEppFlags } from "./connection-flags";
import { sendFile } from "./send-file";

export function addEppCommands(program: Command): void {
  const epp = program.command("epp").description("work with EPP documents; neither of these needs a database");
  addEppFlags(fileCommand(epp, "send", "log in, send a command or a hello, and print the reply")).action(
    runOnFile(sendFile),
  );
  fileCommand(epp, "decode", "turn XML into JSON").action(runOnFile(decodeFile));
}

async function decodeFile(file: string): Promise<number> {
  const { document, problems } = decode(readText(await readInput(file)));
  console.log(JSON.stringify(document, null, 2));
  // Real traffic is not always valid, and converting it must still work.
  if (problems.length > 0) console.error(`Converted, but not valid:\n${describeProblems(problems)}`);
  return exitStatus.done;
}
