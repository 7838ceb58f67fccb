import { once } from "node:events";
import { setTimeout as wait } from "node:timers/promises";
import { type Command, InvalidArgumentError } from "commander";
import { bulkKind } from "@/lib/bulk/actions/bulk-kind";
import { discardImport, requireImport, startImport, startInput } from "@/lib/bulk/imports/control-import";
import { createImport, type ImportChoices } from "@/lib/bulk/imports/create-import";
import { fieldsOf, type ImportKind, importKinds, readingNotes } from "@/lib/bulk/imports/fields";
import { importRowListing, type ImportRowView } from "@/lib/bulk/imports/list-import-rows";
import { loadRows } from "@/lib/bulk/imports/load-rows";
import { outcomeLabel, spellChange } from "@/lib/bulk/imports/outcomes";
import { importKind } from "@/lib/bulk/imports/run-imports";
import { type ImportTally, summariseImport, tallyImport } from "@/lib/bulk/imports/tally-import";
import type { Import } from "@/lib/platform/database";
import { columnIndex } from "@/lib/platform/files/cells";
import { bufferSource, diskSource, type FileSource } from "@/lib/platform/files/file-source";
import { MAX_FILE_BYTES, TOO_LARGE } from "@/lib/platform/files/limits";
import { resumeJob } from "@/lib/platform/jobs/job";
import { finishJob, runJob } from "@/lib/platform/jobs/run-job";
import { readBatches } from "@/lib/platform/keyset";
import { Problem } from "@/lib/platform/problem";
import type { Portal } from "@/lib/registry/operations/portal";
import { drain } from "@/lib/registry/operations/run-batch";
import { isRegistryUnavailable } from "@/lib/registry/registry";
import { commandActor } from "./command-actor";
import { exitStatus } from "./exit-status";
import { parseWith } from "./parse-flags";
import { whileShowing } from "./start/progress";
import { withPortal } from "./with-portal";

interface Options {
  dryRun?: boolean;
  json?: boolean;
  update?: boolean;
  sheet?: string;
  column?: ImportChoices["mapping"];
  reason: string;
}

/** How long it waits for the registry to settle one more transfer. */
const PATIENCE_MS = 30_000;

const statuses = `
Exit status: 0 every row is done, 1 some rows were not imported or differ from our
records, 2 the file cannot be used and nothing was done, 3 the registry gave no answer.`;

export function addImportCommands(program: Command): void {
  const parent = program.command("import").description("import domains or customers from a CSV or .xlsx file");
  for (const kind of importKinds) {
    const fields = Object.keys(fieldsOf(kind));
    const command = parent
      .command(kind)
      .description(kind === "domains" ? "bring in or transfer in domains, with their customers" : "add customers")
      .argument("<file>", "a CSV or .xlsx file with a header row, or - for standard input")
      .option("--dry-run", "say what would happen, and change nothing")
      .option("--json", "print the result as JSON")
      .option("--sheet <name>", "the sheet of a workbook to read")
      .option(
        "--column <field=letter>",
        `read a field from a column, or from none, whatever its heading. Fields: ${fields.join(", ")}`,
        (choice, earlier?: Options["column"]) => ({ ...earlier, ...parseColumn(choice, fields) }),
      )
      .option(
        "--reason <text>",
        "for the audit log",
        parseWith(startInput.shape.reason),
        "Imported from the command line",
      )
      .addHelpText("after", statuses)
      .action(async (file: string, options: Options) => {
        const source = file === "-" ? await readStandardInput() : await diskSource(file);
        process.exitCode = await withPortal((portal) => importFile(portal, kind, source, options));
      });
    if (kind === "customers") command.option("--update", "give customers that we have the file's details");
  }
}

function parseColumn(choice: string, fields: string[]): Options["column"] {
  const [, field = "", letters = ""] = /^(\w+)=([a-z]{1,3}|none)$/i.exec(choice) ?? [];
  if (!fields.includes(field)) throw new InvalidArgumentError("Give a field and a column's letter, such as email=C.");
  return { [field]: letters === "none" ? null : columnIndex(letters) };
}

async function readStandardInput(): Promise<FileSource> {
  const parts: Buffer[] = [];
  let size = 0;
  for await (const part of process.stdin as AsyncIterable<Buffer>) {
    if ((size += part.length) > MAX_FILE_BYTES) throw new Problem(TOO_LARGE);
    parts.push(part);
  }
  return bufferSource("Standard input", Buffer.concat(parts));
}

async function importFile(portal: Portal, kind: ImportKind, source: FileSource, options: Options): Promise<number> {
  const { db, log } = portal;
  // A line for each request to the registry would bury the results.
  if (log.level === "info") log.level = "warn";
  const choices = { kind, sheet: options.sheet, mapping: options.column ?? {}, update: options.update };
  const job = await createImport(portal, commandActor, source, choices).catch((error: unknown) => {
    if (!(error instanceof Problem) || !error.field) throw error;
    const flag = error.field === "sheet" ? "--sheet NAME" : `--column ${error.field.replace("mapping.", "")}=LETTER`;
    throw new Problem(`${error.message} To choose, use ${flag}.`);
  });
  const { id } = job;
  let started = false;
  try {
    await whileShowing(`Reading ${source.name}…`, () => loadRows(portal, job, source));
    await resumeJob(db, id, commandActor);
    await whileShowing("Checking each row…", () => finishJob(portal, importKind, id));
    const preview = await tallyImport(db, id);
    const unusable = Object.keys(preview.counts).join() === "invalid";
    let settled = true;
    if (!options.dryRun && !unusable) {
      await startImport(portal, commandActor, { id, reason: options.reason });
      started = true;
      settled = await whileShowing("Importing…", () => finish(portal, id));
    }
    const tally = await tallyImport(db, id);
    await (options.json ? printJson : printLines)(portal, await requireImport(db, id), tally);
    if (unusable) throw new Problem(`No row of ${source.name} can be used, so nothing was imported.`);
    if (settled) return tally.attention > 0 ? exitStatus.refused : exitStatus.done;
    console.error(
      "The registry has not answered every transfer. The portal finishes them when it runs: see its Import page.",
    );
    return exitStatus.noAnswer;
  } catch (error) {
    // Once it has started, no failure may say that nothing was done.
    if (!(error instanceof Problem) || !(started || isRegistryUnavailable(error))) throw error;
    const rest = started ? "The portal finishes this import when it runs." : "Nothing was imported.";
    console.error(`${isRegistryUnavailable(error) ? error.fault.message : error.message} ${rest}`);
    return exitStatus.noAnswer;
  } finally {
    if (!started) await discardImport(portal, commandActor, { id });
  }
}

/** Does the worker's part, so that none need be running. False if transfers are still open when its patience ends. */
async function finish(portal: Portal, id: string): Promise<boolean> {
  let [fewest, since] = [Infinity, Date.now()];
  for (;;) {
    await runJob(portal, importKind, id);
    const { state, bulkJobId } = await requireImport(portal.db, id);
    if (bulkJobId) await runJob(portal, bulkKind, bulkJobId);
    const taken = await drain(portal);
    if (state !== "running") return true;

    const open = await portal.db.importRow.count({ where: { importId: id, outcome: "transfer" } });
    if (open < fewest) [fewest, since] = [open, Date.now()];
    else if (Date.now() - since > PATIENCE_MS) return false;
    if (taken === 0) await wait(200);
  }
}

async function print(text: string): Promise<void> {
  if (!process.stdout.write(text) && !process.stdout.destroyed)
    await once(process.stdout, "drain").catch(() => undefined);
}

function describeRow(
  { line, label, outcome, applied, customer, detail, warning, changes }: ImportRowView,
  kind: string,
): string {
  const whose = kind === "domains" && customer && `${customer.isNew ? "New customer" : "Customer"}: ${customer.name}.`;
  const result = outcomeLabel(outcome, applied).replace(/^./, (first) => first.toLowerCase());
  const changed = changes.length > 0 && `${changes.map(spellChange).join("; ")}.`;
  const text = [`Row ${line}`, label && `${label}:`, `${result}.`, whose, changed, detail, warning]
    .filter(Boolean)
    .join(" ");
  // A file's text must not drive the terminal.
  return `${text.replace(/\p{Cc}/gu, " ")}\n`;
}

async function printLines(portal: Portal, job: Import, tally: ImportTally): Promise<void> {
  for (const note of readingNotes(job)) console.error(note);
  for await (const rows of readBatches(importRowListing(portal, job.id, undefined))) {
    await print(rows.map((row) => describeRow(row, job.kind)).join(""));
  }
  const applied = job.reason !== null;
  const customers = job.kind === "domains" && tally.newCustomers > 0 ? ` New customers: ${tally.newCustomers}.` : "";
  await print(`${summariseImport(tally, applied)}.${customers}${applied ? "" : " Nothing was changed."}\n`);
  if (tally.counts.differs) console.error("To give those that differ the file's details, use --update.");
}

async function printJson(portal: Portal, job: Import, { counts, newCustomers, warnings }: ImportTally): Promise<void> {
  const head = {
    dryRun: job.reason === null,
    total: job.total,
    counts,
    newCustomers,
    warnings,
    notes: readingNotes(job),
  };
  await print(`${JSON.stringify(head).slice(0, -1)},"rows":[`);
  let separator = "\n";
  for await (const rows of readBatches(importRowListing(portal, job.id, undefined))) {
    for (const { line, name, label, outcome, applied, customer, detail, warning, changes } of rows) {
      const message = [`${outcomeLabel(outcome, applied)}.`, detail].filter(Boolean).join(" ");
      const domain = job.kind === "domains" ? { name, unicodeName: label } : {};
      // In a dry run, a customer's id may be that of one which does not exist.
      const whose = customer && { ...customer, id: applied ? customer.id : undefined };
      await print(
        separator + JSON.stringify({ row: line, ...domain, outcome, message, warning, changes, customer: whose }),
      );
      separator = ",\n";
    }
  }
  await print("\n]}\n");
}
