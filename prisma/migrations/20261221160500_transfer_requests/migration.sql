-- CreateEnum
CREATE TYPE "TransferRequestState" AS ENUM ('waiting', 'moving', 'settled', 'declined');

-- CreateEnum
CREATE TYPE "TransferStep" AS ENUM ('transfer', 'restore', 'holder', 'renew', 'finished');

-- AlterEnum
ALTER TYPE "ChargeKind" ADD VALUE 'adjustment';

-- AlterTable
ALTER TABLE "Connection" ADD COLUMN     "billingTimeZone" TEXT NOT NULL DEFAULT 'Pacific/Auckland';

-- CreateTable
CREATE TABLE "PublicPace" (
    "connectionId" UUID NOT NULL,
    "nextAt" TIMESTAMPTZ(6) NOT NULL,

    CONSTRAINT "PublicPace_pkey" PRIMARY KEY ("connectionId")
);

-- CreateTable
CREATE TABLE "TransferDraft" (
    "id" TEXT NOT NULL,
    "sealedTyped" TEXT,
    "codeHash" TEXT,
    "codeFor" TEXT,
    "codeTries" INTEGER NOT NULL DEFAULT 0,
    "codeExpiresAt" TIMESTAMPTZ(3),
    "requestId" UUID,
    "expiresAt" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "TransferDraft_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "TransferRequest" (
    "id" UUID NOT NULL,
    "state" "TransferRequestState" NOT NULL,
    "customerId" UUID NOT NULL,
    "email" TEXT NOT NULL,
    "holder" JSONB NOT NULL,
    "termsVersion" TEXT NOT NULL,
    "termsAcceptedAt" TIMESTAMPTZ(3) NOT NULL,
    "clientAddress" TEXT NOT NULL,
    "repeats" UUID[],
    "decidedByName" TEXT,
    "declineReason" TEXT,
    "createdAt" TIMESTAMPTZ(3) NOT NULL,
    "settledAt" TIMESTAMPTZ(3),

    CONSTRAINT "TransferRequest_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "TransferItem" (
    "id" UUID NOT NULL,
    "requestId" UUID NOT NULL,
    "name" TEXT NOT NULL,
    "sealedCode" TEXT,
    "codeFingerprint" TEXT,
    "cancelled" BOOLEAN NOT NULL,
    "keepHolder" BOOLEAN NOT NULL,
    "privacy" BOOLEAN,
    "restoreCents" INTEGER,
    "renewalCents" INTEGER,
    "renewalMonths" INTEGER,
    "expiresAt" TIMESTAMPTZ(3),
    "step" "TransferStep" NOT NULL DEFAULT 'transfer',
    "awaitingId" UUID,
    "operationId" UUID,
    "movedAt" TIMESTAMPTZ(3),
    "failure" TEXT,
    "done" TEXT[],
    "notDone" TEXT[],

    CONSTRAINT "TransferItem_pkey" PRIMARY KEY ("id")
);

-- CreateIndex
CREATE INDEX "TransferDraft_expiresAt_idx" ON "TransferDraft"("expiresAt");

-- CreateIndex
CREATE INDEX "TransferRequest_state_createdAt_id_idx" ON "TransferRequest"("state", "createdAt", "id");

-- CreateIndex
CREATE UNIQUE INDEX "TransferItem_operationId_key" ON "TransferItem"("operationId");

-- CreateIndex
CREATE INDEX "TransferItem_requestId_idx" ON "TransferItem"("requestId");

-- CreateIndex
CREATE INDEX "TransferItem_codeFingerprint_idx" ON "TransferItem"("codeFingerprint");

-- CreateIndex
CREATE INDEX "TransferItem_step_idx" ON "TransferItem"("step");

-- CreateIndex
CREATE INDEX "Operation_kind_position_idx" ON "Operation"("kind", "position");

-- AddForeignKey
ALTER TABLE "TransferItem" ADD CONSTRAINT "TransferItem_requestId_fkey" FOREIGN KEY ("requestId") REFERENCES "TransferRequest"("id") ON DELETE RESTRICT ON UPDATE CASCADE;
