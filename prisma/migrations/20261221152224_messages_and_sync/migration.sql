-- CreateEnum
CREATE TYPE "MessageKind" AS ENUM ('pending', 'own', 'transferredAway', 'autoRenewed', 'cancelled', 'released', 'locked', 'unlocked', 'newCode', 'changed', 'otherTool', 'unknown');

-- CreateEnum
CREATE TYPE "SyncState" AS ENUM ('running', 'done', 'stopped');

-- CreateEnum
CREATE TYPE "SyncPhase" AS ENUM ('handles', 'domains', 'missingHandles', 'missingDomains');

-- CreateEnum
CREATE TYPE "DifferenceKind" AS ENUM ('added', 'changed', 'transferredOut', 'released', 'deleted', 'unreadable');

-- AlterTable
ALTER TABLE "Domain" ADD COLUMN     "adoptedAt" TIMESTAMPTZ(3);

-- CreateTable
CREATE TABLE "Message" (
    "id" SERIAL NOT NULL,
    "connectionId" UUID NOT NULL,
    "identity" TEXT NOT NULL,
    "sealedText" TEXT NOT NULL,
    "sealedCodes" TEXT,
    "holdsCode" BOOLEAN NOT NULL DEFAULT false,
    "notice" JSONB NOT NULL,
    "at" TIMESTAMPTZ(3) NOT NULL,
    "receivedAt" TIMESTAMPTZ(3) NOT NULL,
    "acknowledgedAt" TIMESTAMPTZ(3),
    "ackDueAt" TIMESTAMPTZ(3) NOT NULL,
    "ackFailure" TEXT,
    "kind" "MessageKind" NOT NULL DEFAULT 'pending',
    "domainNames" TEXT[],
    "title" TEXT NOT NULL,
    "items" JSONB NOT NULL DEFAULT '[]',
    "searchText" TEXT NOT NULL,
    "appliedAt" TIMESTAMPTZ(3),
    "attempts" INTEGER NOT NULL DEFAULT 0,
    "dueAt" TIMESTAMPTZ(3) NOT NULL,
    "failure" TEXT,
    "needsPerson" BOOLEAN NOT NULL DEFAULT false,
    "readAt" TIMESTAMPTZ(3),
    "handledAt" TIMESTAMPTZ(3),
    "handledBy" TEXT,

    CONSTRAINT "Message_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "SyncRun" (
    "id" SERIAL NOT NULL,
    "connectionId" UUID NOT NULL,
    "reportOnly" BOOLEAN NOT NULL,
    "actorName" TEXT NOT NULL,
    "state" "SyncState" NOT NULL DEFAULT 'running',
    "phase" "SyncPhase" NOT NULL DEFAULT 'handles',
    "offset" INTEGER NOT NULL DEFAULT 0,
    "rewinds" INTEGER NOT NULL DEFAULT 0,
    "lookedUpTo" TEXT NOT NULL DEFAULT '',
    "expected" INTEGER,
    "domains" INTEGER NOT NULL DEFAULT 0,
    "handles" INTEGER NOT NULL DEFAULT 0,
    "differences" INTEGER NOT NULL DEFAULT 0,
    "failure" TEXT,
    "startedAt" TIMESTAMPTZ(3) NOT NULL,
    "finishedAt" TIMESTAMPTZ(3),

    CONSTRAINT "SyncRun_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "SyncSighting" (
    "runId" INTEGER NOT NULL,
    "subject" TEXT NOT NULL,

    CONSTRAINT "SyncSighting_pkey" PRIMARY KEY ("runId","subject")
);

-- CreateTable
CREATE TABLE "SyncDifference" (
    "id" SERIAL NOT NULL,
    "runId" INTEGER NOT NULL,
    "subject" TEXT NOT NULL,
    "kind" "DifferenceKind" NOT NULL,
    "changes" JSONB NOT NULL,

    CONSTRAINT "SyncDifference_pkey" PRIMARY KEY ("id")
);

-- CreateIndex
CREATE INDEX "Message_kind_id_idx" ON "Message"("kind", "id");

-- CreateIndex
CREATE INDEX "Message_needsPerson_handledAt_id_idx" ON "Message"("needsPerson", "handledAt", "id");

-- CreateIndex
CREATE INDEX "Message_holdsCode_receivedAt_idx" ON "Message"("holdsCode", "receivedAt");

-- CreateIndex
CREATE INDEX "Message_domainNames_idx" ON "Message" USING GIN ("domainNames");

-- CreateIndex
CREATE INDEX "Message_searchText_idx" ON "Message" USING GIN ("searchText" gin_trgm_ops);

-- CreateIndex
CREATE UNIQUE INDEX "Message_connectionId_identity_key" ON "Message"("connectionId", "identity");

-- CreateIndex
CREATE INDEX "SyncRun_state_connectionId_idx" ON "SyncRun"("state", "connectionId");

-- CreateIndex
CREATE INDEX "SyncDifference_runId_id_idx" ON "SyncDifference"("runId", "id");

-- CreateIndex
CREATE UNIQUE INDEX "SyncDifference_runId_subject_key" ON "SyncDifference"("runId", "subject");

-- AddForeignKey
ALTER TABLE "SyncSighting" ADD CONSTRAINT "SyncSighting_runId_fkey" FOREIGN KEY ("runId") REFERENCES "SyncRun"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "SyncDifference" ADD CONSTRAINT "SyncDifference_runId_fkey" FOREIGN KEY ("runId") REFERENCES "SyncRun"("id") ON DELETE CASCADE ON UPDATE CASCADE;
