-- AlterEnum
ALTER TYPE "OperationState" ADD VALUE 'pending';

-- AlterTable
ALTER TABLE "Customer" ADD COLUMN     "organisation" TEXT;

-- AlterTable
ALTER TABLE "Domain" ADD COLUMN     "registryBans" TEXT[] DEFAULT ARRAY[]::TEXT[];
