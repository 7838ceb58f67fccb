-- AlterTable
ALTER TABLE "Routine" ADD COLUMN     "lanes" JSONB NOT NULL DEFAULT '{}';

-- CreateTable
CREATE TABLE "Breaker" (
    "connectionId" UUID NOT NULL,
    "revision" INTEGER NOT NULL,
    "timeouts" INTEGER NOT NULL,
    "openedAt" TIMESTAMPTZ(3),
    "probeAt" TIMESTAMPTZ(3),
    "closedAt" TIMESTAMPTZ(3),

    CONSTRAINT "Breaker_pkey" PRIMARY KEY ("connectionId")
);

-- CreateIndex
CREATE INDEX "Operation_connectionId_state_background_position_idx" ON "Operation"("connectionId", "state", "background", "position");
