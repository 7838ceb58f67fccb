import type { PoolClient } from "pg";
import { inNewZealand } from "@/lib/platform/calendar";
import { nextSettlement, settleNext } from "@/sandbox/engine/lifecycle/settle-domains";
import { query, type Transaction } from "@/sandbox/engine/transaction";
import { issueInvoices } from "./issue-invoices";
import { scheduledRuns, type Waiting } from "./scheduled-runs";

export interface Job {
  at: Date;
  run(tx: Transaction): Promise<void>;
}

/** The earliest run, up to now, that has work to do. Days with nothing due are never visited. */
export async function nextJob(client: PoolClient, now: Date): Promise<Job | undefined> {
  const [earliest] = await query<Waiting & { charge: Date | null }>(
    { client },
    `SELECT (SELECT min(due_at) FROM domains WHERE valid_to IS NULL AND due_at <= $1
             AND cancelled_at IS NULL) AS "RenewDomains",
            (SELECT min(due_at) FROM domains WHERE valid_to IS NULL AND due_at <= $1
             AND cancelled_at IS NOT NULL) AS "ReleaseDomains",
            (SELECT min(confirms_at) FROM charges WHERE invoice_id IS NULL AND confirms_at <= $1) AS charge`,
    [now],
  );
  const jobs = earliest ? await scheduledRuns(client, now, earliest) : [];
  if (earliest?.charge) jobs.push({ at: startOfNextMonth(earliest.charge), run: issueInvoices });
  const settlement = await nextSettlement(client, now);
  if (settlement) jobs.push({ at: settlement, run: settleNext });
  return jobs.filter(({ at }) => at <= now).sort((a, b) => a.at.getTime() - b.at.getTime())[0];
}

function startOfNextMonth(instant: Date): Date {
  return new Date(inNewZealand(instant).with({ day: 1 }).add({ months: 1 }).startOfDay().epochMilliseconds);
}
