INSERT INTO "Job" (id, kind, title, "actorId", "actorName", state, input, stage, done, total,
  "stoppedByName", failure, "createdAt", "endedAt")
SELECT b.id, 'bulk jobs', 'Bulk job', b."startedById", coalesce(b."startedByName", b."createdByName"),
  CASE b.state WHEN 'loading' THEN 'waiting' WHEN 'ready' THEN 'waiting' WHEN 'finished' THEN 'done'
    WHEN 'stopped' THEN 'stopped' ELSE 'running' END::"JobState",
  '{}', CASE WHEN b."startedAt" IS NULL THEN 'Checking names' ELSE 'Sending to the registry' END,
  CASE WHEN b."startedAt" IS NULL THEN r.checked ELSE r.settled END,
  CASE WHEN b.state = 'loading' THEN NULL WHEN b."startedAt" IS NULL THEN r.given ELSE r.started END,
  b."stoppedByName", b."holdUp", b."createdAt", b."endedAt"
FROM "BulkJob" b, LATERAL (
  SELECT count(*) AS given, count(*) FILTER (WHERE state <> 'unchecked') AS checked,
    count(*) FILTER (WHERE state NOT IN ('skipped', 'repeated')) AS started,
    count(*) FILTER (WHERE state IN ('done', 'failed')) AS settled
  FROM "BulkRow" WHERE "jobId" = b.id) r;

ALTER TABLE "BulkJob" DROP COLUMN state, DROP COLUMN "createdByName", DROP COLUMN "startedById",
  DROP COLUMN "startedByName", DROP COLUMN "stoppedByName", DROP COLUMN "endedAt", DROP COLUMN "holdUp",
  ADD CONSTRAINT "BulkJob_id_fkey" FOREIGN KEY ("id") REFERENCES "Job"("id") ON DELETE CASCADE ON UPDATE CASCADE;
DROP TYPE "BulkJobState";

-- Nothing would clear its last failure, now that "bulk jobs" does its work.
DELETE FROM "Routine" WHERE name = 'bulk previews';
