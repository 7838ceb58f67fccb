-- AlterEnum
-- This migration adds more than one value to an enum.
-- With PostgreSQL versions 11 and earlier, this is not possible
-- in a single migration. This can be worked around by creating
-- multiple migrations, each migration adding only one value to
-- the enum.


ALTER TYPE "MessageKind" ADD VALUE 'transferAsked';
ALTER TYPE "MessageKind" ADD VALUE 'transfer';
ALTER TYPE "MessageKind" ADD VALUE 'notice';

-- DropIndex
DROP INDEX "WaitingTransfer_state_checkAt_idx";

-- AlterTable
ALTER TABLE "WaitingTransfer" DROP COLUMN "checkAt",
ADD COLUMN     "observedAt" TIMESTAMPTZ(3) NOT NULL;

-- CreateIndex
CREATE INDEX "Domain_transferWaiting_idx" ON "Domain"("transferWaiting");

-- CreateIndex
CREATE INDEX "WaitingTransfer_state_decidedAt_id_idx" ON "WaitingTransfer"("state", "decidedAt", "id");
