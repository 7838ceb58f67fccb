import { join } from "node:path";
import { finishJob } from "@/lib/platform/jobs/run-job";
import { withConnection } from "@/lib/platform/postgres/connect";
import { loadSecrets } from "@/lib/platform/secrets";
import { processMessages } from "@/lib/portfolio/messages/process-messages";
import { listDifferences } from "@/lib/portfolio/sync/list-syncs";
import { syncKind } from "@/lib/portfolio/sync/run-sync";
import { openSync, startSync } from "@/lib/portfolio/sync/start-sync";
import type { Portal } from "@/lib/registry/operations/portal";
import { never, staff } from "./fixtures";
import { standingCharges } from "./registry-ledger";
import type { TestSandbox } from "./sandbox";

export const poll = (portal: Portal) => processMessages(portal, never);

/** Oldest first, without the answers to our own writes. */
export const inbox = (portal: Portal) =>
  portal.db.message.findMany({ where: { kind: { not: "own" } }, orderBy: { id: "asc" } });

/** Reaches into the sandbox's database, for what no registry would do on request. */
export function tamper(sandbox: TestSandbox, sql: string, values: unknown[] = []) {
  return withConnection(sandbox.databaseUrl, async (client) => (await client.query(sql, values)).rows);
}

/** Queues any Response for us, from the registry. */
export async function queueResponse(sandbox: TestSandbox, reply: { TransId?: string; [field: string]: unknown }) {
  const secrets = loadSecrets(join(sandbox.folder, "storage.key"));
  await tamper(
    sandbox,
    `INSERT INTO messages (recipient_id, origin_id, action_id, carries_codes, sealed_body, created_at, acknowledged)
     VALUES (90, 1, $1, false, $2, now(), false)`,
    [reply.TransId ?? "none", secrets.seal(JSON.stringify({ kind: "reply", reply, codes: [] }))],
  );
}

export async function beginSync(portal: Portal, reportOnly = false, listed?: string[]) {
  const { id: connectionId } = await portal.db.connection.findFirstOrThrow();
  const input = { connectionId, reportOnly };
  const { id } = await (listed ? openSync(portal, staff, input, listed) : startSync(portal, staff, input));
  return portal.db.syncRun.findUniqueOrThrow({ where: { id } });
}

/** Runs a whole sync, and gives it with what it found. */
export async function sync(
  portal: Portal,
  { reportOnly = false, listed }: { reportOnly?: boolean; listed?: string[] } = {},
) {
  const { jobId } = await beginSync(portal, reportOnly, listed);
  const { state } = await finishJob(portal, syncKind, jobId);
  const run = { ...(await portal.db.syncRun.findUniqueOrThrow({ where: { jobId } })), state };
  const { rows } = await listDifferences(portal, run.id, {}, 5_000);
  return { ...run, rows, found: rows.map(({ name, kind }) => `${name} ${kind}`).sort() };
}

/** Each side's standing charges, in one spelling. */
export async function bothLedgers(portal: Portal, sandbox: TestSandbox) {
  const line = (name: string, months: number, from: Date, to: Date) =>
    `${name} ${months} ${from.toISOString()} ${to.toISOString()}`;
  const registry = (await standingCharges(sandbox)).map(({ name, months, from, to }) => line(name, months, from, to));
  const charges = await portal.db.charge.findMany({
    where: { kind: { not: "credit" }, refund: null },
    include: { domain: true },
  });
  const ours = charges.map((each) => line(each.domain!.name, each.termMonths, each.periodStart, each.periodEnd));
  return { ours: ours.sort(), registry: registry.sort() };
}
