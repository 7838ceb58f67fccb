import { randomUUID } from "node:crypto";
import { type Command, Option } from "commander";
import type { z } from "zod";
import type { BridgeStep } from "@/lib/platform/database";
import { formatCents } from "@/lib/platform/money";
import { typedMonth } from "@/lib/platform/months";
import { Problem } from "@/lib/platform/problem";
import { closeMonth } from "@/lib/reconciliation/matching/close-month";
import { fetchNow } from "@/lib/reconciliation/matching/fetch-ledger";
import { enterInvoiceTotal, readInvoiceTotal } from "@/lib/reconciliation/matching/invoice-total";
import { type CaseView, listCaseIds, listCases } from "@/lib/reconciliation/matching/list-cases";
import { matchLines } from "@/lib/reconciliation/matching/match-lines";
import { listLedgers, type Period, spellPeriod, typedInvoiceId } from "@/lib/reconciliation/matching/period";
import { readReconciliation, type Reconciliation } from "@/lib/reconciliation/matching/read-reconciliation";
import { rejudgeUnresolved } from "@/lib/reconciliation/matching/rejudge";
import { MAX_SETTLED, planSettlements, settle, settlementInput } from "@/lib/reconciliation/matching/settle";
import { needsPerson, type Remedy, stepNames, steps } from "@/lib/reconciliation/matching/steps";
import type { Portal } from "@/lib/registry/operations/portal";
import { isRegistryUnavailable } from "@/lib/registry/registry";
import { commandActor } from "./command-actor";
import { exitStatus } from "./exit-status";
import { addStatementOptions, readStatementFlags, type StatementFlags, takeStatement } from "./reconcile-statement";
import { whileShowing } from "./start/progress";
import { withPortal } from "./with-portal";

interface Flags extends StatementFlags {
  month?: string;
  invoice?: string;
  zone?: string;
  fetch?: boolean;
  total?: string;
  withGst?: boolean;
  charge?: BridgeStep[];
  credit?: BridgeStep[];
  writeOff?: BridgeStep[];
  note?: string;
  close?: boolean;
  json?: boolean;
}

type Output = Pick<Console, "log" | "error">;
type Exception = CaseView & { kind: BridgeStep };

export function addReconcileCommand(program: Command): void {
  const settling = (flag: string, remedy: Remedy, does: string): Option =>
    new Option(`--${flag} <kind...>`, does).choices(stepNames.filter((step) => steps[step].remedies.includes(remedy)));
  const command = program
    .command("reconcile")
    .description("fetch the registry's charges, and reconcile them with what customers were charged")
    .option("--month <YYYY-MM>", "the month, in the time zone that the registry bills in")
    .option("--invoice <id>", "one of the registry's invoices, in place of a month")
    .option("--zone <zone>", "only the connection that serves this zone")
    .option("--no-fetch", "use the lines that are held already");
  addStatementOptions(command)
    .option("--total <dollars>", "the total on the registry's invoice, to store and compare")
    .option("--with-gst", "that total includes GST")
    .addOption(settling("charge", "charge", "charge the customers for these exceptions"))
    .addOption(settling("credit", "credit", "credit the customers for these exceptions"))
    .addOption(settling("write-off", "writeOff", "write these exceptions off"))
    .option("--note <text>", "why they were settled, which a write-off needs")
    .option("--close", "close the month if nothing needs a person")
    .option("--json", "print JSON")
    .action(async (flags: Flags) => {
      checkFlags(flags);
      process.exitCode = await withPortal((portal) => reconcile(portal, flags, console));
    });
}

function parse<Value>(schema: z.ZodType<Value, string | undefined>, flag: string, typed: string | undefined): Value {
  const { success, data, error } = schema.safeParse(typed);
  if (!success) throw new Problem(`--${flag}: ${error.issues[0]?.message}`);
  return data;
}

/** Before anything starts, so that bad input changes nothing. */
export function checkFlags({ month, invoice, total, writeOff, note, close, ...flags }: Flags): void {
  readStatementFlags(flags);
  if ((month === undefined) === (invoice === undefined)) throw new Problem("Give --month YYYY-MM, or --invoice ID.");
  if (month !== undefined) parse(typedMonth.optional(), "month", month);
  else parse(typedInvoiceId.optional(), "invoice", invoice);
  if (total !== undefined) readInvoiceTotal(total);
  if (!parse(settlementInput.shape.note, "note", note) && writeOff) throw new Problem("--write-off needs a --note.");
  if (close && !month) throw new Problem("Only a month can be closed.");
}

/** Gives the exit status. */
export async function reconcile(portal: Portal, flags: Flags, out: Output): Promise<number> {
  const served = await portal.db.zone.findMany({ where: { name: flags.zone?.replace(/^\./, "").toLowerCase() } });
  let ledgers = (await listLedgers(portal.db)).filter((each) =>
    served.some((zone) => zone.connectionId === each.connectionId),
  );
  if (ledgers.length === 0) {
    throw new Problem(
      flags.zone
        ? `No connection serves ${flags.zone}.`
        : "No registry is connected. Add one with: rehita registry add",
    );
  }
  if (flags.statement !== undefined && ledgers.length > 1) {
    ledgers = ledgers.filter(({ fetches }) => !fetches);
    if (ledgers.length !== 1) throw new Problem("Say whose statement it is, with --zone.");
  }
  if (ledgers.length > 1 && flags.total !== undefined) throw new Problem("Say whose total it is, with --zone.");
  const results: object[] = [];
  let status: number = exitStatus.done;

  for (const ledger of ledgers) {
    const { connectionId, name, fetches } = ledger;
    if (flags.statement !== undefined) {
      const { file, said } = await takeStatement(portal, ledger, { ...flags, statement: flags.statement });
      if (flags.dryRun) {
        out.log(flags.json ? JSON.stringify({ connection: name, statement: file }, null, 2) : said);
        return status;
      }
      out.error(said);
    }
    const { month, invoice = "" } = flags;
    const period: Period = month ? { connectionId, month } : { connectionId, invoiceId: typedInvoiceId.parse(invoice) };
    try {
      if (fetches && flags.fetch !== false) {
        await whileShowing(`${name}: fetching its charges…`, () => fetchNow(portal, commandActor, period));
      } else await rejudgeUnresolved(portal.db, connectionId);
    } catch (error) {
      if (!isRegistryUnavailable(error)) throw error;
      out.error(`${name}: ${error.message}`);
      results.push({ connection: name, error: error.message });
      status = exitStatus.noAnswer;
      continue;
    }
    const { found, refusal } = await whileShowing(`${name}: matching charges…`, () => work(portal, period, flags));
    const { bridge, comparison, closed } = found;
    const exceptions = await exceptionsIn(portal, period, found);
    results.push({ connection: name, ...bridge, closed: Boolean(closed), invoiceTotal: comparison, exceptions });
    if (!fetches && bridge.steps.some(({ step }) => step === "awaited")) {
      out.error(`${name}: Some charges are in no statement’s days. Import theirs with --statement.`);
    }
    if (!flags.json) out.log(describe(period, found, exceptions));
    if (refusal) out.error(`${name}: ${refusal}`);
    if (exceptions.length > 0 || comparison?.differenceCents || refusal) status = Math.max(status, exitStatus.refused);
  }
  if (flags.json) out.log(JSON.stringify({ month: flags.month, invoiceId: flags.invoice, results }, null, 2));
  return status;
}

async function work(
  portal: Portal,
  period: Period,
  flags: Flags,
): Promise<{ found: Reconciliation; refusal?: string }> {
  const { connectionId, month } = period;
  await matchLines(portal, connectionId);
  if (flags.total !== undefined) {
    await enterInvoiceTotal(portal, commandActor, { period, total: flags.total, withGst: flags.withGst ?? false });
  }
  for (const remedy of ["charge", "credit", "writeOff"] as const) {
    for (const step of flags[remedy] ?? []) await settleStep(portal, period, step, remedy, flags.note);
  }
  await matchLines(portal, connectionId);
  const found = await readReconciliation(portal, period);
  if (!month)
    return { found, refusal: found.invoices.length > 0 ? undefined : "The registry has no lines on that invoice." };
  if (!flags.close) return { found };
  const refusal = found.comparison?.differenceCents ? "The invoice total differs." : found.obstacle;
  if (refusal && !found.closed) return { found, refusal: `${refusal} The month was not closed.` };
  await closeMonth(portal, commandActor, { connectionId, month });
  return { found: await readReconciliation(portal, period) };
}

/** Those that cannot be settled this way stay as they are, and are listed. */
async function settleStep(
  portal: Portal,
  period: Period,
  step: BridgeStep,
  remedy: Remedy,
  note?: string,
): Promise<void> {
  const { connectionId } = period;
  let after: string | undefined;
  do {
    const found = await listCaseIds(portal.db, period, step, { after, size: MAX_SETTLED, unresolved: true });
    const plans = await planSettlements(portal.db, { connectionId, remedy, caseIds: found });
    const caseIds = plans.filter(({ obstacle }) => !obstacle).map(({ caseId }) => caseId);
    const input = { key: randomUUID(), connectionId, remedy, caseIds, note };
    if (caseIds.length > 0) await settle(portal, commandActor, settlementInput.parse(input));
    after = found.at(-1);
  } while (after);
}

async function exceptionsIn({ db }: Portal, period: Period, { bridge }: Reconciliation): Promise<Exception[]> {
  const exceptions: Exception[] = [];
  for (const { step } of bridge.steps.filter((each) => needsPerson(each.step))) {
    let after: string | undefined;
    do {
      const page = await listCases(db, period, step, { after }, 1_000);
      exceptions.push(...page.rows.filter(({ unresolved }) => unresolved).map((row) => ({ kind: step, ...row })));
      after = page.next;
    } while (after);
  }
  return exceptions;
}

function describe(
  period: Period,
  { ledger, bridge, comparison, closed }: Reconciliation,
  exceptions: Exception[],
): string {
  const row = (label: string, cents: number): string => `${label.padEnd(48)}${formatCents(cents).padStart(16)}`;
  const invoice = comparison && `The invoice total of ${formatCents(comparison.cents)}`;
  const needs = exceptions.length === 1 ? "1 exception needs" : `${exceptions.length || "No"} exceptions need`;
  const lines = [
    `${ledger.name}: ${spellPeriod(period)}${closed ? " (closed)" : ""}, without GST`,
    row("The registry billed", bridge.registryCents),
    ...bridge.steps.map(({ step, cases, cents }) => row(`  ${steps[step].label} (${cases})`, cents)),
    row("Customers were charged", bridge.oursCents),
    "",
    ...exceptions.map(
      ({ unicodeName, kind, note }) => `${unicodeName || "No domain"}: ${steps[kind].label}. ${note ?? ""}`,
    ),
    ...(comparison
      ? [
          comparison.differenceCents
            ? `${invoice} differs by ${formatCents(comparison.differenceCents)}.`
            : `${invoice} agrees.`,
        ]
      : []),
    `${needs} a person.`,
  ];
  // What a registry or a file holds must not be able to steer a terminal.
  return lines.map((line) => line.replace(/\p{Cc}+/gu, " ").trimEnd()).join("\n");
}
