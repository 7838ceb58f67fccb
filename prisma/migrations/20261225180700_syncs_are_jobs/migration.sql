ALTER TABLE "Job" ADD COLUMN "stoppedById" UUID;

ALTER TABLE "SyncRun" ADD COLUMN "jobId" UUID NOT NULL DEFAULT gen_random_uuid();

INSERT INTO "Job" (id, kind, title, "actorName", state, input, done, total, failure, "createdAt", "endedAt")
SELECT s."jobId", 'sync', concat_ws(' with ', 'Sync', c.name), s."actorName", s.state::text::"JobState", '{}',
  s.domains + s.handles, s.expected, s.failure, s."startedAt", s."finishedAt"
FROM "SyncRun" s LEFT JOIN "Connection" c ON c.id = s."connectionId";

ALTER TABLE "SyncRun" ALTER COLUMN "jobId" DROP DEFAULT,
  DROP COLUMN "actorName", DROP COLUMN state, DROP COLUMN expected, DROP COLUMN failure,
  DROP COLUMN "startedAt", DROP COLUMN "finishedAt",
  ADD CONSTRAINT "SyncRun_jobId_fkey" FOREIGN KEY ("jobId") REFERENCES "Job"("id") ON DELETE CASCADE ON UPDATE CASCADE;
DROP TYPE "SyncState";
CREATE UNIQUE INDEX "SyncRun_jobId_key" ON "SyncRun"("jobId");
CREATE INDEX "SyncRun_connectionId_idx" ON "SyncRun"("connectionId");
