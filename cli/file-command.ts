import type { Command } from "commander";
import { InvalidDocumentError as InvalidEpp } from "@/lib/registry/protocols/epp";
import { InvalidDocumentError as InvalidSrs, PgpError } from "@/lib/registry/protocols/srs";
import { XmlError } from "@/lib/registry/protocols/xml";
import { exitStatus } from "./exit-status";
import { InputError, nameOf } from "./srs/read-input";

export function fileCommand(parent: Command, name: string, description: string): Command {
  return parent.command(name).description(description).argument("<file>", "a file, or - for standard input");
}

/** An action that sets the exit status, and turns bad input into a message. */
export function runOnFile<Flags>(
  command: (file: string, flags: Flags) => Promise<number>,
): (file: string, flags: Flags) => Promise<void> {
  return async (file, flags) => {
    try {
      process.exitCode = await command(file, flags);
    } catch (error) {
      if (error instanceof InvalidSrs || error instanceof InvalidEpp)
        console.error(`Not valid (${nameOf(file)}):\n${error.message}`);
      else if (error instanceof XmlError) console.error(`Cannot read ${nameOf(file)}. ${error.message}`);
      else if (error instanceof InputError || error instanceof PgpError) console.error(error.message);
      else throw error;
      process.exitCode = exitStatus.badInput;
    }
  };
}

export function printXml(xml: string): void {
  process.stdout.write(xml.endsWith("\n") ? xml : `${xml}\n`);
}
