-- AlterTable
ALTER TABLE "Domain" ADD COLUMN     "banReasons" TEXT[] DEFAULT ARRAY[]::TEXT[],
ADD COLUMN     "pendingActions" TEXT[] DEFAULT ARRAY[]::TEXT[];

-- CreateIndex
CREATE INDEX "Domain_registryBans_idx" ON "Domain" USING GIN ("registryBans");

-- A lock has been taken to stop everything. The next sync says exactly what it stops.
UPDATE "Domain" SET "registryBans" = ARRAY['transfer', 'update', 'delete', 'renew'] WHERE "lockedAt" IS NOT NULL;
