import { DAY_MS } from "@/lib/platform/calendar";
import type { Platform } from "@/lib/platform/platform";

const BATCH = 1_000;
const EVENTS_KEPT_DAYS = 30;

/** Removes old signed documents, registry messages and events. Operations, charges and the audit log stay for good. */
export async function pruneOldRecords({ db, clock, config, log }: Platform, signal: AbortSignal): Promise<void> {
  const now = (await clock.now()).getTime();
  const before = new Date(now - config.retentionDays * DAY_MS);

  async function inBatches(remove: () => Promise<number>): Promise<number> {
    let total = 0;
    for (let removed = BATCH; removed === BATCH && !signal.aborted; total += removed) removed = await remove();
    return total;
  }

  // Naming both values of holdsCode lets its index find the dates.
  const evidence = await inBatches(
    () => db.$executeRaw`
      DELETE FROM "Evidence" WHERE id IN (
        SELECT e.id FROM "Evidence" e
        WHERE e."holdsCode" IN (false, true) AND e."createdAt" < ${before} AND NOT EXISTS (
          SELECT FROM "OperationEvidence" link JOIN "Operation" o ON o.id = link."operationId"
          WHERE link."evidenceId" = e.id AND (o.state NOT IN ('done', 'refused') OR o."settledAt" >= ${before}))
        LIMIT ${BATCH})`,
  );
  // A message's row is what stops it being applied twice, so it stays until the registry has long stopped offering it.
  const messages = await inBatches(
    () => db.$executeRaw`
      DELETE FROM "Message" WHERE id IN (
        SELECT id FROM "Message"
        WHERE "holdsCode" IN (false, true) AND "receivedAt" < ${before} AND kind <> 'pending'
          AND "acknowledgedAt" < ${before} AND "ackFailure" IS NULL
          AND (NOT "needsPerson" OR "handledAt" < ${before})
        LIMIT ${BATCH})`,
  );
  const events = await inBatches(
    () => db.$executeRaw`
      DELETE FROM "Event" WHERE id IN (
        SELECT id FROM "Event" e WHERE at < ${new Date(now - EVENTS_KEPT_DAYS * DAY_MS)}
          AND NOT EXISTS (SELECT FROM "EventDue" WHERE "eventId" = e.id)
        LIMIT ${BATCH})`,
  );
  if (evidence + messages + events > 0) log.info({ evidence, messages, events }, "Old records were pruned");
}
