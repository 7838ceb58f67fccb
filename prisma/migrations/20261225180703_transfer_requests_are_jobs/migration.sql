INSERT INTO "Job" (id, kind, title, "actorName", state, input, done, total, "createdAt", "endedAt")
SELECT r.id, 'transfer requests', 'Transfer request', coalesce(r."decidedByName", 'Registrant ' || r.email),
  CASE r.state WHEN 'waiting' THEN 'waiting' WHEN 'moving' THEN 'running' WHEN 'settled' THEN 'done'
    ELSE 'stopped' END::"JobState",
  '{}', i.finished, i.total, r."createdAt", r."settledAt"
FROM "TransferRequest" r, LATERAL (
  SELECT count(*) AS total, count(*) FILTER (WHERE step = 'finished') AS finished
  FROM "TransferItem" WHERE "requestId" = r.id) i;

ALTER TABLE "TransferRequest" DROP COLUMN state, DROP COLUMN "settledAt",
  ADD CONSTRAINT "TransferRequest_id_fkey" FOREIGN KEY ("id") REFERENCES "Job"("id") ON DELETE CASCADE ON UPDATE CASCADE;
DROP TYPE "TransferRequestState";
CREATE INDEX "TransferRequest_createdAt_id_idx" ON "TransferRequest"("createdAt", "id");
