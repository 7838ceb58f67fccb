import { type Command, Option } from "commander";
import { diskSource } from "@/lib/platform/files/file-source";
import { formatCents } from "@/lib/platform/money";
import { Problem } from "@/lib/platform/problem";
import type { Ledger } from "@/lib/reconciliation/matching/period";
import { type FileChoices, fileChoices, type RowClass } from "@/lib/reconciliation/statements/fields";
import { importAsBefore } from "@/lib/reconciliation/statements/import-as-before";
import type { StatementPreview } from "@/lib/reconciliation/statements/import-statement";
import type { Portal } from "@/lib/registry/operations/portal";
import { commandActor } from "./command-actor";
import { whileShowing } from "./start/progress";

const orders = { "day-first": "dayFirst", "month-first": "monthFirst" } as const;
const taken: Record<RowClass, string> = { charge: "a charge", credit: "a credit", omit: "left out" };

export interface StatementFlags {
  statement?: string;
  dryRun?: boolean;
  dates?: keyof typeof orders;
  covers?: string;
  row?: string[];
}

export function addStatementOptions(command: Command): Command {
  return command
    .option("--statement <file>", "import the registry's statement first")
    .option("--dry-run", "show how the statement is read, and change nothing")
    .addOption(new Option("--dates <order>", "the order of the statement's dates").choices(Object.keys(orders)))
    .option("--covers <from..to>", "the days that the statement covers, such as 2027-03-01..2027-03-31")
    .option("--row <number=class...>", "class a row that names no domain as charge, credit or omit, such as 12=omit");
}

export function readStatementFlags({ statement, dryRun, dates, covers, row }: StatementFlags): FileChoices {
  if (statement === undefined && (dryRun || dates || covers !== undefined || row)) {
    throw new Problem("--dry-run, --dates, --covers and --row need a --statement.");
  }
  const [from, to] = covers?.split(/\.\.(.*)/) ?? [];
  const days = fileChoices.shape.covers.safeParse(covers === undefined ? undefined : { from, to });
  if (!days.success) throw new Problem("--covers: Give its first and last days, such as 2027-03-01..2027-03-31.");
  const rows = fileChoices.shape.rows.safeParse(row && Object.fromEntries(row.map((each) => each.split(/=(.*)/))));
  if (!rows.success) throw new Problem("--row: Give its number, then charge, credit or omit, such as 12=omit.");
  return { covers: days.data, rows: rows.data };
}

const forTerminal = (problem: string): string =>
  problem.replace(
    /(Choose the order of dates|If the whole file does, say so) under “How it is written”/,
    "$1 with --dates",
  );

/** Imports it, or only reads it, and says what was found. */
export async function takeStatement(
  portal: Portal,
  { connectionId, name }: Ledger,
  flags: StatementFlags & { statement: string },
): Promise<{ file: StatementPreview; said: string }> {
  const { dryRun } = flags;
  const source = await diskSource(flags.statement);
  const choices = { ...readStatementFlags(flags), dates: flags.dates && orders[flags.dates], dryRun };
  const file = await whileShowing(`${name}: reading the statement…`, () =>
    importAsBefore(portal, commandActor, connectionId, source, choices),
  ).catch((error: unknown) => {
    throw error instanceof Problem ? new Problem(forTerminal(error.message), { cause: error }) : error;
  });
  if (file.problems.length > 0) throw new Problem(file.problems.map(forTerminal).join("\n"));

  const { added, addedCents, lines, covers, notes, loose = [] } = file;
  const outcome = `${added} of the statement’s ${lines} lines ${dryRun ? "would be" : "were"} new`;
  const said = [
    `${name}: ${outcome}, for ${formatCents(addedCents)} plus GST. ${notes.join(" ")}`,
    covers && `It is taken to hold every line from ${covers.from} to ${covers.to}.`,
    ...loose.map(({ row, words, cents, as }) => `Row ${row}, “${words}”, ${formatCents(cents)}: ${taken[as]}.`),
    dryRun && "Nothing was changed.",
  ];
  return { file, said: said.filter(Boolean).join("\n") };
}
