import type { PoolClient } from "pg";
import { inNewZealand } from "@/lib/platform/calendar";
import { query, type Transaction } from "@/sandbox/engine/transaction";
import { issueInvoices } from "./issue-invoices";
import { settleDueDomains } from "./settle-due-domains";

export interface Job {
  at: Date;
  run(tx: Transaction): Promise<void>;
}

const NIGHTLY_RUN = { hour: 23, minute: 30 };

/** The earliest run, up to now, that has work to do. Days with nothing due are never visited. */
export async function nextJob(client: PoolClient, now: Date): Promise<Job | undefined> {
  const [earliest] = await query<{ domain: Date | null; charge: Date | null }>(
    { client },
    `SELECT (SELECT min(due_at) FROM domains WHERE valid_to IS NULL AND due_at <= $1) AS domain,
            (SELECT min(confirms_at) FROM charges WHERE invoice_id IS NULL AND confirms_at <= $1) AS charge`,
    [now],
  );
  const jobs: Job[] = [];
  if (earliest?.domain) jobs.push({ at: nightlyRunFrom(earliest.domain), run: settleDueDomains });
  if (earliest?.charge) jobs.push({ at: startOfNextMonth(earliest.charge), run: issueInvoices });
  return jobs.filter(({ at }) => at <= now).sort((a, b) => a.at.getTime() - b.at.getTime())[0];
}

function nightlyRunFrom(instant: Date): Date {
  const tonight = inNewZealand(instant).withPlainTime(NIGHTLY_RUN);
  const run = tonight.epochMilliseconds < instant.getTime() ? tonight.add({ days: 1 }) : tonight;
  return new Date(run.epochMilliseconds);
}

function startOfNextMonth(instant: Date): Date {
  return new Date(inNewZealand(instant).with({ day: 1 }).add({ months: 1 }).startOfDay().epochMilliseconds);
}
