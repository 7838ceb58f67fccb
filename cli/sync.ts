import type { Command } from "commander";
import type { SyncRun } from "@/lib/platform/database";
import { diskSource } from "@/lib/platform/files/file-source";
import { finishJob } from "@/lib/platform/jobs/run-job";
import { Problem } from "@/lib/platform/problem";
import { spellCount } from "@/lib/platform/spell-count";
import { differenceLabels, type DifferenceRow, listDifferences } from "@/lib/portfolio/sync/list-syncs";
import { syncKind } from "@/lib/portfolio/sync/run-sync";
import { openSync, readListFor } from "@/lib/portfolio/sync/start-sync";
import type { Portal } from "@/lib/registry/operations/portal";
import { isRegistryUnavailable } from "@/lib/registry/registry";
import { connectionCan, servedZones } from "@/lib/registry/zones/served-zones";
import { commandActor } from "./command-actor";
import { exitStatus } from "./exit-status";
import { whileShowing } from "./start/progress";
import { withPortal } from "./with-portal";

interface Flags {
  reportOnly?: boolean;
  list?: string;
  zone?: string;
  json?: boolean;
}

export function addSyncCommand(program: Command): void {
  program
    .command("sync")
    .description("compare every domain and handle with the registry, and mend what differs")
    .option("--report-only", "list the differences, and change nothing")
    .option("--list <file>", "the registry's list of your domains, where it cannot be asked for one")
    .option("--zone <zone>", "only the connection that serves this zone")
    .option("--json", "print JSON")
    .action(async (flags: Flags) => {
      process.exitCode = await withPortal((portal) => syncAll(portal, flags, console));
    });
}

/** Gives the exit status. */
export async function syncAll(portal: Portal, flags: Flags, out: Pick<Console, "log" | "error">): Promise<number> {
  const reportOnly = flags.reportOnly ?? false;
  const connections = await chosenConnections(portal, flags);
  const results: object[] = [];
  let status: number = exitStatus.done;

  for (const { id, name } of connections) {
    const listed = flags.list === undefined ? undefined : await readListFor(portal, id, await diskSource(flags.list));
    const run = await whileShowing(
      () => describeProgress(portal, id, name),
      () => syncToEnd(portal, id, reportOnly, listed),
    ).catch((error: unknown) => {
      if (isRegistryUnavailable(error)) return error.message;
      throw error;
    });
    if (typeof run === "string" || !run) {
      const error =
        typeof run === "string" ? `${run} The sync will carry on from where it stopped.` : "The sync was stopped.";
      out.error(`${name}: ${error}`);
      results.push({ connection: name, error });
      status = exitStatus.noAnswer;
      continue;
    }
    const differences: object[] = [];
    for await (const row of differencesOf(portal, run)) {
      const { subject, kind, changes } = row;
      if (flags.json) differences.push({ subject, kind, changes });
      else out.log(describe(row));
    }
    const { domains, handles } = run;
    results.push({ connection: name, domains, handles, differences });
    const found = spellCount(run.differences, "difference");
    const outcome = run.differences === 0 ? "no differences" : `${found}${reportOnly ? ", and nothing changed" : ""}`;
    if (!flags.json) out.log(`${name}: checked ${domains} domains and ${handles} handles; ${outcome}.`);
    if (run.differences > 0) status = Math.max(status, exitStatus.refused);
  }
  if (flags.json) out.log(JSON.stringify({ reportOnly, results }, null, 2));
  return status;
}

/** A list is for one connection, and only one that cannot list our domains by itself. */
async function chosenConnections({ db }: Portal, { zone, list }: Flags): Promise<{ id: string; name: string }[]> {
  const all = await db.connection.findMany({ select: { id: true, name: true }, orderBy: { id: "asc" } });
  if (all.length === 0) throw new Problem("No registry is connected. Add one with: rehita registry add");
  const zones = await servedZones(db);
  const named = zones.find(({ policy }) => policy.zone === zone?.replace(/^\./, "").toLowerCase());
  if (zone !== undefined && !named) throw new Problem(`No connection serves ${zone}.`);
  const chosen = all.filter(({ id }) => !named || id === named.connectionId);
  if (list === undefined) return chosen;
  const takers = chosen.filter(({ id }) => !connectionCan(zones, id, "listPortfolio"));
  if (takers.length > 1) throw new Problem("Say whose list it is, with --zone.");
  return takers.length > 0 ? takers : chosen;
}

/** Null if somebody stops it. */
async function syncToEnd(
  portal: Portal,
  connectionId: string,
  reportOnly: boolean,
  listed?: string[],
): Promise<SyncRun | null> {
  const earlier = listed && (await portal.db.syncRun.findFirst({ where: { connectionId, job: { state: "running" } } }));
  if (earlier) await finishJob(portal, syncKind, earlier.jobId);
  for (;;) {
    // An open sync of the other sort is finished first.
    const run = await openSync(portal, commandActor, { connectionId, reportOnly }, listed);
    await finishJob(portal, syncKind, run.jobId);
    if (run.reportOnly === reportOnly)
      return portal.db.syncRun.findUnique({ where: { id: run.id, job: { state: "done" } } });
  }
}

async function describeProgress({ db }: Portal, connectionId: string, name: string): Promise<string> {
  const run = await db.syncRun.findFirst({ where: { connectionId, job: { state: "running" } } });
  if (!run) return `${name}: syncing…`;
  return `${name}: ${spellCount(run.domains, "domain")} and ${spellCount(run.handles, "handle")} checked so far…`;
}

async function* differencesOf(portal: Portal, { id }: SyncRun): AsyncGenerator<DifferenceRow> {
  let after: string | undefined;
  do {
    const page = await listDifferences(portal, id, { after }, 1_000);
    yield* page.rows;
    after = page.next;
  } while (after);
}

function describe({ subject, name, kind, changes }: DifferenceRow): string {
  // What a registry holds must not be able to steer a terminal.
  const inLine = (words: string | null): string => (words ?? "none").replace(/\p{Cc}+/gu, ", ");
  const fields = changes.map(({ field, before, after }) =>
    kind === "unreadable" ? `\n  ${inLine(after)}` : `\n  ${field}: ${inLine(before)} -> ${inLine(after)}`,
  );
  return `${subject.startsWith("handle:") ? "handle " : ""}${inLine(name)}: ${differenceLabels[kind]}${fields.join("")}`;
}
