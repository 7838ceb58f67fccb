import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Command, CommanderError } from "commander";
import { packageRoot } from "@/lib/platform/package-root";
import { Problem } from "@/lib/platform/problem";
import { addBackupCommands } from "./backup";
import { addCalendarCommands } from "./calendar";
import { addCoreCommands } from "./core";
import { addDoctorCommand } from "./doctor";
import { addEppCommands } from "./epp";
import { exitStatus } from "./exit-status";
import { blameDisk, withDisk } from "./full-disk";
import { keepHeapSmall } from "./heap";
import { addImportCommands } from "./import";
import { addKeyCommands } from "./key";
import { Interrupted } from "./lifetime";
import { addPriceCommands } from "./price";
import { addReconcileCommand } from "./reconcile";
import { addRegistryCommands } from "./registry";
import { addSrsCommands } from "./srs";
import { wipeProgress } from "./start/progress";
import { addPartCommands } from "./start/run-part";
import { addStartCommand, type Checkout } from "./start/run-portal";
import { addSandboxCommand } from "./start/run-sandbox";
import { PartStopped } from "./start/serve";
import { addSyncCommand } from "./sync";
import { addUserCommands } from "./user";
import { addTokenCommands } from "./token";

const epilogue = `
Settings come from the environment: PORT, HOST, REHITA_DATA_DIR, DATABASE_URL and
others, which docs/running/operations.md lists.

Exit status: 0 done, 1 refused or differences found, 2 bad input and nothing done,
3 no trustworthy answer.`;

/** Runs the rehita command, and ends the process. */
export async function main(args: string[], checkout: Checkout = {}): Promise<never> {
  keepHeapSmall();
  // A closed pipe or terminal must not cut short the stopping of what we started.
  for (const stream of [process.stdout, process.stderr]) stream.on("error", () => undefined);
  try {
    await createProgram(checkout).parseAsync(args, { from: "user" });
  } catch (error) {
    wipeProgress();
    process.exitCode = report(error);
  }
  await Promise.all([process.stdout, process.stderr].map((stream) => new Promise((done) => stream.write("", done))));
  process.exit();
}

function createProgram(checkout: Checkout): Command {
  const { version, description } = JSON.parse(readFileSync(join(packageRoot(), "package.json"), "utf8")) as {
    version: string;
    description: string;
  };
  const program = new Command("rehita").description(description).version(version).exitOverride();
  addStartCommand(program, checkout);
  addPartCommands(program, checkout);
  addSandboxCommand(program);
  addCalendarCommands(program);
  addRegistryCommands(program);
  addPriceCommands(program);
  addSyncCommand(program);
  addReconcileCommand(program);
  addImportCommands(program);
  addTokenCommands(program);
  addBackupCommands(program);
  addDoctorCommand(program);
  addUserCommands(program);
  addKeyCommands(program);
  addSrsCommands(program);
  addEppCommands(program);
  addCoreCommands(program);
  return program.addHelpText("after", epilogue);
}

function report(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? exitStatus.done : exitStatus.badInput;
  if (error instanceof Problem || error instanceof Interrupted) {
    console.error(withDisk(error).replace(/\s*\n\s*/g, " "));
    return error instanceof PartStopped || error instanceof Interrupted ? exitStatus.noAnswer : exitStatus.badInput;
  }
  // Drivers hang a failed query's values on their errors, so only the stack is shown.
  console.error(blameDisk(error) ?? (error instanceof Error ? error.stack : String(error)));
  return exitStatus.noAnswer;
}
