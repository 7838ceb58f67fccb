import type { BulkJob, BulkRow } from "@/lib/platform/database";
import { Problem } from "@/lib/platform/problem";
import { renewalTermUpkeep } from "@/lib/portfolio/domains/keep-renewal-term";
import { readDomainName } from "@/lib/registry/names/domain-name";
import { openStates } from "@/lib/registry/operations/journal";
import type { Portal } from "@/lib/registry/operations/portal";
import { servedZones } from "@/lib/registry/zones/served-zones";
import { actionOf } from "./bulk-action";
import type { RowToCheck } from "./tasks/task";
import { taskFor } from "./tasks/tasks";

export type CheckedRow = Omit<BulkRow, "found"> & { found: unknown };

function leaveOut(row: BulkRow, state: "skipped" | "repeated", message: string): CheckedRow {
  return { ...row, state, message, sealedCode: null, expiresAt: null };
}

/** Works out the preview of some rows, in the order given. It stores nothing. */
export async function checkRows(portal: Portal, job: BulkJob, rows: BulkRow[]): Promise<CheckedRow[]> {
  const { db } = portal;
  const { named, leftOut } = await nameRows(portal, job, rows);
  const names = named.map(({ name }) => name);
  const domains = new Map((await db.domain.findMany({ where: { name: { in: names } } })).map((row) => [row.name, row]));
  const open = await db.operation.findMany({
    where: {
      subject: { in: names.map((name) => `domain:${name}`) },
      state: { in: openStates },
      kind: { not: renewalTermUpkeep.name },
    },
    select: { subject: true, summary: true },
  });
  const underWay = new Map(open.map(({ subject, summary }) => [subject, summary]));

  const action = actionOf(job);
  const toCheck = named.map((row) => ({ ...row, domain: domains.get(row.name) }));
  const judge = await taskFor(action).check({ portal, action, at: job.createdAt, rows: toCheck });
  const checked = leftOut;
  for (const row of toCheck) {
    try {
      const other = underWay.get(`domain:${row.name}`);
      if (other) throw new Problem(`Another change is still under way: ${other}.`);
      const { cautions = [], ...preview } = await judge(row);
      checked.push({ ...row, ...preview, state: "ready", message: cautions.filter(Boolean).join(" ") || null });
    } catch (error) {
      if (!(error instanceof Problem)) throw error;
      checked.push(leaveOut(row, "skipped", error.message));
    }
  }
  return checked;
}

/** Reads each name. Of rows that spell the same one, the first counts. */
async function nameRows(
  { db }: Portal,
  job: BulkJob,
  rows: BulkRow[],
): Promise<{ named: Omit<RowToCheck, "domain">[]; leftOut: CheckedRow[] }> {
  const policies = (await servedZones(db)).map(({ policy }) => policy);
  const reads = rows.map((row) => ({ row, read: readDomainName(row.label, policies) }));
  const earlier = await db.bulkRow.findMany({
    where: { jobId: job.id, name: { in: reads.flatMap(({ read }) => ("name" in read ? read.name : [])) } },
    select: { name: true, line: true },
  });
  const firstLines = new Map(earlier.map(({ name, line }) => [name, line]));

  const named: Omit<RowToCheck, "domain">[] = [];
  const leftOut: CheckedRow[] = [];
  for (const { row, read } of reads) {
    if ("reason" in read) {
      const hint = read.suggestion ? ` Did you mean ${read.suggestion}?` : "";
      leftOut.push(leaveOut(row, "skipped", read.reason + hint));
    } else if (firstLines.has(read.name)) {
      const line = firstLines.get(read.name);
      const message = `Only its first mention counts${line ? `, on line ${line}` : ""}.`;
      leftOut.push(leaveOut({ ...row, label: read.unicodeName }, "repeated", message));
    } else {
      firstLines.set(read.name, row.line);
      named.push({ ...row, name: read.name, label: read.unicodeName, policy: read.policy });
    }
  }
  return { named, leftOut };
}
