INSERT INTO "Job" (id, kind, title, "actorId", "actorName", state, input, done, total, failure, "createdAt", "endedAt")
SELECT id, 'imports', 'Import ' || "fileName", "actorId", "actorName",
  CASE WHEN state IN ('done', 'stopped', 'failed') THEN state::text
    -- Only the command that began it has its file.
    WHEN state = 'previewed' OR (state = 'reading' AND attended) THEN 'waiting' ELSE 'running' END::"JobState",
  jsonb_build_object('kind', kind), CASE state WHEN 'reading' THEN total ELSE handled END, CASE WHEN state <> 'reading' THEN total END,
  failure, "createdAt",
  CASE WHEN state IN ('done', 'stopped', 'failed') THEN
    "touchedAt" + make_interval(days => coalesce((SELECT "calendarOffsetDays" FROM "Installation"), 0)) END
FROM "Import";

ALTER TABLE "Import" DROP COLUMN state, DROP COLUMN handled, DROP COLUMN failure, DROP COLUMN "actorId",
  DROP COLUMN "actorName", DROP COLUMN "createdAt", DROP COLUMN "touchedAt",
  ADD CONSTRAINT "Import_id_fkey" FOREIGN KEY ("id") REFERENCES "Job"("id") ON DELETE CASCADE ON UPDATE CASCADE;
DROP TYPE "ImportState";
