-- CreateEnum
CREATE TYPE "WaitingTransferState" AS ENUM ('waiting', 'approved', 'rejected', 'withdrawn');

-- AlterTable
ALTER TABLE "Domain" ADD COLUMN     "clientLocks" TEXT[] DEFAULT ARRAY[]::TEXT[],
ADD COLUMN     "graces" JSONB,
ADD COLUMN     "privacy" BOOLEAN,
ADD COLUMN     "transferWaiting" BOOLEAN NOT NULL DEFAULT false;

-- AlterTable
ALTER TABLE "TransferItem" ADD COLUMN     "transferCents" INTEGER;

-- CreateTable
CREATE TABLE "WaitingTransfer" (
    "id" UUID NOT NULL,
    "connectionId" UUID NOT NULL,
    "name" TEXT NOT NULL,
    "operationId" UUID,
    "state" "WaitingTransferState" NOT NULL DEFAULT 'waiting',
    "otherRegistrar" TEXT NOT NULL,
    "requestedAt" TIMESTAMPTZ(3) NOT NULL,
    "decidedAt" TIMESTAMPTZ(3) NOT NULL,
    "checkAt" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "WaitingTransfer_pkey" PRIMARY KEY ("id")
);

-- CreateIndex
CREATE UNIQUE INDEX "WaitingTransfer_operationId_key" ON "WaitingTransfer"("operationId");

-- CreateIndex
CREATE INDEX "WaitingTransfer_name_requestedAt_idx" ON "WaitingTransfer"("name", "requestedAt");

-- CreateIndex
CREATE INDEX "WaitingTransfer_state_checkAt_idx" ON "WaitingTransfer"("state", "checkAt");
