-- CreateTable
CREATE TABLE "ExpiryMove" (
    "id" UUID NOT NULL,
    "domainId" UUID NOT NULL,
    "from" TIMESTAMPTZ(3) NOT NULL,
    "to" TIMESTAMPTZ(3) NOT NULL,
    "seenAt" TIMESTAMPTZ(3) NOT NULL,
    "termMonths" INTEGER NOT NULL,
    "unwanted" BOOLEAN NOT NULL DEFAULT false,

    CONSTRAINT "ExpiryMove_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "ExpiryCheck" (
    "domainId" UUID NOT NULL,
    "checkedAt" TIMESTAMPTZ(3) NOT NULL,
    "hitch" TEXT,

    CONSTRAINT "ExpiryCheck_pkey" PRIMARY KEY ("domainId")
);

-- CreateTable
CREATE TABLE "SyncListed" (
    "runId" INTEGER NOT NULL,
    "name" TEXT NOT NULL,

    CONSTRAINT "SyncListed_pkey" PRIMARY KEY ("runId","name")
);

-- CreateIndex
CREATE INDEX "ExpiryMove_domainId_idx" ON "ExpiryMove"("domainId");

-- AddForeignKey
ALTER TABLE "SyncListed" ADD CONSTRAINT "SyncListed_runId_fkey" FOREIGN KEY ("runId") REFERENCES "SyncRun"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- Where a registry keeps no renewal term it sends no word of what it does at expiry, so the expiry itself is watched.
-- A move forward counts from a day before the old expiry. One that is earlier was asked for by somebody.
CREATE FUNCTION note_expiry_move() RETURNS trigger LANGUAGE plpgsql AS $$
DECLARE
  seen timestamptz := NEW."observedAt" + coalesce((SELECT max("calendarOffsetDays") FROM "Installation"), 0) * interval '24 hours';
BEGIN
  IF NEW."expiresAt" > OLD."expiresAt" AND OLD.status = 'active' AND OLD."expiresAt" <= seen + interval '24 hours'
    OR NEW."expiresAt" < OLD."expiresAt" AND NEW.status = 'cancelled' THEN
    INSERT INTO "ExpiryMove" (id, "domainId", "from", "to", "seenAt", "termMonths")
    VALUES (gen_random_uuid(), NEW.id, OLD."expiresAt", NEW."expiresAt", seen,
      CASE OLD."atExpiry" WHEN 'cancel' THEN 0 ELSE OLD."renewalTermMonths" END);
  END IF;
  RETURN NULL;
END $$;

CREATE TRIGGER "Domain_note_expiry_move" AFTER UPDATE OF "expiresAt" ON "Domain" FOR EACH ROW
  WHEN (NEW."expiresAt" <> OLD."expiresAt" AND NEW."registeredAt" = OLD."registeredAt"
    AND NEW."registryTermMonths" IS NULL AND OLD.status IN ('active', 'cancelled'))
  EXECUTE FUNCTION note_expiry_move();
