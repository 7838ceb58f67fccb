-- CreateEnum
CREATE TYPE "BulkJobState" AS ENUM ('loading', 'checking', 'ready', 'running', 'stopping', 'stopped', 'finished');

-- CreateEnum
CREATE TYPE "BulkRowState" AS ENUM ('unchecked', 'repeated', 'skipped', 'ready', 'underWay', 'done', 'failed', 'stopped');

-- CreateTable
CREATE TABLE "BulkJob" (
    "id" UUID NOT NULL,
    "action" JSONB NOT NULL,
    "source" TEXT NOT NULL,
    "state" "BulkJobState" NOT NULL,
    "createdByName" TEXT NOT NULL,
    "createdAt" TIMESTAMPTZ(3) NOT NULL,
    "codesGivenAt" TIMESTAMPTZ(3),
    "reason" TEXT,
    "startedById" UUID,
    "startedByName" TEXT,
    "startedAt" TIMESTAMPTZ(3),
    "stoppedByName" TEXT,
    "endedAt" TIMESTAMPTZ(3),
    "holdUp" TEXT,
    "retryOfId" UUID,
    "retriedState" "BulkRowState",

    CONSTRAINT "BulkJob_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "BulkRow" (
    "jobId" UUID NOT NULL,
    "position" INTEGER NOT NULL,
    "line" INTEGER,
    "label" TEXT NOT NULL,
    "name" TEXT,
    "customerId" UUID,
    "sealedCode" TEXT,
    "state" "BulkRowState" NOT NULL DEFAULT 'unchecked',
    "cents" INTEGER,
    "expiresAt" TIMESTAMPTZ(3),
    "newExpiresAt" TIMESTAMPTZ(3),
    "found" JSONB,
    "message" TEXT,
    "operationId" UUID,

    CONSTRAINT "BulkRow_pkey" PRIMARY KEY ("jobId","position")
);

-- CreateIndex
CREATE INDEX "BulkJob_state_idx" ON "BulkJob"("state");

-- CreateIndex
CREATE UNIQUE INDEX "BulkJob_retryOfId_retriedState_key" ON "BulkJob"("retryOfId", "retriedState");

-- CreateIndex
CREATE INDEX "BulkRow_jobId_state_position_idx" ON "BulkRow"("jobId", "state", "position");

-- CreateIndex
CREATE UNIQUE INDEX "BulkRow_jobId_name_key" ON "BulkRow"("jobId", "name");

-- AddForeignKey
ALTER TABLE "BulkJob" ADD CONSTRAINT "BulkJob_retryOfId_fkey" FOREIGN KEY ("retryOfId") REFERENCES "BulkJob"("id") ON DELETE SET NULL ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "BulkRow" ADD CONSTRAINT "BulkRow_jobId_fkey" FOREIGN KEY ("jobId") REFERENCES "BulkJob"("id") ON DELETE CASCADE ON UPDATE CASCADE;
