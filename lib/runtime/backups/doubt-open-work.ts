import type pg from "pg";
import { DAY_MS } from "@/lib/platform/calendar";
import { searchText } from "@/lib/platform/search-text";
import { spellDateAndTime } from "@/lib/platform/spell-date";
import type { Fault } from "@/lib/registry/model";
import type { Write } from "@/lib/registry/writes";
import { protocolsWithoutReplay } from "@/lib/registry/zones/served-zones";
import type { Manifest } from "./manifest";

export interface Doubted {
  writes: number;
  /** Writes that the registry cannot be asked about, which are not counted in `writes`. */
  reviews: number;
  bulkJobs: number;
  mails: number;
  held: boolean;
}

const ACTOR = "The restore";
/** Machines' clocks differ, and a sender reads its own before it marks a write as sent. */
const SLACK_MS = 60_000;

const restored: Fault = {
  id: "RESTORED",
  message: "This was open when the backup was taken, so it may have been sent since.",
  advice: "Rehita is asking the registry what became of it.",
};

/**
 * Where a registry shows only how an object stands, one of these that was made and later reversed looks as if it was
 * never made. Sending it again would cancel a domain, or move its name servers, against its holder's last word.
 */
const reversible: Write["type"][] = [
  "updateDomain",
  "cancelDomain",
  "restoreDomain",
  "answerTransfer",
  "issueTransferCode",
  "updateHandle",
  "createHost",
  "updateHost",
  "deleteHost",
];

const perhapsReversed: Fault = {
  id: "RESTORED",
  message: "This was open when the backup was taken. It may have been done since, and then changed again.",
  advice: "See how things stand at the registry, and send it again only if it is still wanted.",
};

/**
 * The portal ran on after its backup, and nothing here knows what it did. So whatever was about to be done may have
 * been. It is SQL on the restore's own transaction, so that no restored row is ever seen without it.
 */
export async function doubtOpenWork(
  client: pg.Client,
  manifest: Manifest,
  realNow: Date,
  hold: boolean,
): Promise<Doubted> {
  const inBusinessTime = (ms: number): Date => new Date(ms + manifest.calendarOffsetDays * DAY_MS);
  const [takenAt, now] = [Date.parse(manifest.takenAt), inBusinessTime(realNow.getTime())];
  const change = async (sql: string, ...values: unknown[]): Promise<number> =>
    (await client.query(sql, values)).rowCount ?? 0;

  const writes = await change(
    `UPDATE "Operation" SET state = 'unknown', claim = NULL, "claimedUntil" = NULL, "dueAt" = $1, fault = $2,
       "sentAt" = coalesce("sentAt", greatest("createdAt", $3))
     WHERE state IN ('queued', 'sent', 'unknown')`,
    realNow,
    JSON.stringify(restored),
    inBusinessTime(takenAt - SLACK_MS),
  );
  const reviews = await change(
    `UPDATE "Operation" SET state = 'review', fault = $1
     WHERE state = 'unknown' AND write->>'type' = ANY($2)
       AND "connectionId" IN (SELECT id FROM "Connection" WHERE protocol = ANY($3))`,
    JSON.stringify(perhapsReversed),
    reversible,
    protocolsWithoutReplay,
  );
  // Their later rows went under ids that the backup never saw, so there is nothing to ask about.
  const bulkJobs = await change(
    `UPDATE "Job" SET "stoppedByName" = $1 WHERE state = 'running' AND "stoppedByName" IS NULL
       AND id IN (SELECT id FROM "BulkJob" WHERE "startedAt" IS NOT NULL)`,
    ACTOR,
  );
  const mails = await change(
    `UPDATE "OutboxCall" SET state = 'failed', failure = $1 WHERE state = 'queued'`,
    "It was waiting when the backup was taken, so it may have been sent since.",
  );

  await change(
    `UPDATE "Job" SET state = 'stopped', "endedAt" = $1, failure = NULL WHERE kind = 'sync' AND state = 'running'`,
    now,
  );
  await change(`DELETE FROM "SyncSighting"`);
  await change(`DELETE FROM "SyncListed"`);
  await change(
    `WITH due AS (SELECT id, name, gen_random_uuid() AS job FROM "Connection"), jobs AS (
       INSERT INTO "Job" (id, kind, title, "actorName", state, input, "createdAt")
       SELECT job, 'sync', 'Sync with ' || name, $1, 'running', '{}', $2 FROM due)
     INSERT INTO "SyncRun" ("jobId", "connectionId", "reportOnly") SELECT job, id, false FROM due`,
    ACTOR,
    now,
  );
  if (hold) {
    // A backup of a portal that was on hold lacks all that the earlier one did.
    await change(
      `INSERT INTO "Restore" AS r ("takenAt", "restoredAt", "lastOperation")
       SELECT $1, $2, coalesce(max(position), 0) FROM "Operation"
       ON CONFLICT (id) DO UPDATE SET "restoredAt" = $2, "lastOperation" = excluded."lastOperation", "resumedAt" = NULL,
         "takenAt" = CASE WHEN r."resumedAt" IS NULL THEN r."takenAt" ELSE $1 END`,
      new Date(takenAt),
      now,
    );
  }
  const held = (await change(`SELECT FROM "Restore" WHERE "resumedAt" IS NULL`)) > 0;
  const summary = `Restored the backup of ${spellDateAndTime(new Date(takenAt))}`;
  await change(
    `INSERT INTO "AuditEntry" (at, "actorName", event, subject, summary, "searchText")
     VALUES ($1, $2, 'backup.restore', 'installation', $3, $4)`,
    now,
    ACTOR,
    summary,
    searchText(summary, "backup.restore", ACTOR),
  );
  return { writes: writes - reviews, reviews, bulkJobs, mails, held };
}
