-- AlterTable
ALTER TABLE "Zone" ADD COLUMN     "overrides" JSONB NOT NULL DEFAULT '{}',
ADD COLUMN     "published" JSONB,
ADD COLUMN     "readAt" TIMESTAMPTZ(3),
ADD COLUMN     "readFailure" TEXT;
