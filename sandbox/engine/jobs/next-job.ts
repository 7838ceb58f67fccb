import type { PoolClient } from "pg";
import { inNewZealand } from "@/lib/platform/calendar";
import { settleNext } from "@/sandbox/engine/lifecycle/settle-domains";
import { query } from "@/sandbox/engine/transaction";
import { issueInvoices } from "./issue-invoices";
import { type Job, scheduledRuns, type Waiting } from "./scheduled-runs";

interface Due extends Waiting {
  charge: Date | null;
  /** In the zones that keep no nightly schedule. */
  settlement: Date | null;
  scheduled: boolean;
}

/**
 * The earliest run, up to now, that has work to do. Days with nothing due are never visited. Every request asks, so
 * finding none takes one query.
 */
export async function nextJob(client: PoolClient, now: Date): Promise<Job | undefined> {
  const [earliest] = await query<Due>(
    { client },
    `SELECT (SELECT min(due_at) FROM domains WHERE valid_to IS NULL AND due_at <= $1
             AND cancelled_at IS NULL) AS "RenewDomains",
            (SELECT min(due_at) FROM domains WHERE valid_to IS NULL AND due_at <= $1
             AND cancelled_at IS NOT NULL) AS "ReleaseDomains",
            (SELECT min(confirms_at) FROM charges WHERE invoice_id IS NULL AND confirms_at <= $1) AS charge,
            least((SELECT min(settles_at) FROM domains WHERE valid_to IS NULL AND settles_at <= $1),
                  (SELECT min(purge_at) FROM objects WHERE purge_at <= $1)) AS settlement,
            EXISTS (SELECT FROM schedules WHERE next_run_at <= $1 OR last_run_at > $1) AS scheduled`,
    [now],
  );
  if (!earliest) return undefined;
  const { RenewDomains, ReleaseDomains, charge, settlement, scheduled } = earliest;
  const jobs = scheduled || RenewDomains || ReleaseDomains ? await scheduledRuns(client, now, earliest) : [];
  if (charge) jobs.push({ at: startOfNextMonth(charge), run: issueInvoices });
  if (settlement) jobs.push({ at: settlement, run: settleNext });
  return jobs.filter(({ at }) => at <= now).sort((a, b) => a.at.getTime() - b.at.getTime())[0];
}

function startOfNextMonth(instant: Date): Date {
  return new Date(inNewZealand(instant).with({ day: 1 }).add({ months: 1 }).startOfDay().epochMilliseconds);
}
