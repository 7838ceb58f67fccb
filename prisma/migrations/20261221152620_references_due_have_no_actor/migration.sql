-- AlterTable
ALTER TABLE "ReferenceDue" DROP COLUMN "actorId",
DROP COLUMN "actorName";
