-- CreateEnum
CREATE TYPE "ImportState" AS ENUM ('reading', 'checking', 'previewed', 'running', 'done', 'stopped', 'failed');

-- CreateTable
CREATE TABLE "Upload" (
    "id" UUID NOT NULL,
    "name" TEXT NOT NULL,
    "size" INTEGER,
    "actorId" UUID,
    "createdAt" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "Upload_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "UploadChunk" (
    "uploadId" UUID NOT NULL,
    "position" INTEGER NOT NULL,
    "sealedBytes" TEXT NOT NULL,

    CONSTRAINT "UploadChunk_pkey" PRIMARY KEY ("uploadId","position")
);

-- CreateTable
CREATE TABLE "Import" (
    "id" UUID NOT NULL,
    "kind" TEXT NOT NULL,
    "fileName" TEXT NOT NULL,
    "uploadId" UUID,
    "layout" JSONB NOT NULL,
    "state" "ImportState" NOT NULL DEFAULT 'reading',
    "total" INTEGER NOT NULL DEFAULT 0,
    "atLine" INTEGER NOT NULL DEFAULT 0,
    "handled" INTEGER NOT NULL DEFAULT 0,
    "failure" TEXT,
    "reason" TEXT,
    "bulkJobId" UUID,
    "actorId" UUID,
    "actorName" TEXT NOT NULL,
    "attended" BOOLEAN NOT NULL DEFAULT false,
    "createdAt" TIMESTAMPTZ(3) NOT NULL,
    "touchedAt" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "Import_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "ImportRow" (
    "id" SERIAL NOT NULL,
    "importId" UUID NOT NULL,
    "line" INTEGER NOT NULL,
    "name" TEXT,
    "values" JSONB NOT NULL,
    "sealedUdai" TEXT,
    "outcome" TEXT,
    "applied" BOOLEAN NOT NULL DEFAULT false,
    "detail" TEXT,
    "warning" TEXT,
    "customerId" UUID,
    "customerName" TEXT,
    "newReference" TEXT,
    "newEmail" TEXT,

    CONSTRAINT "ImportRow_pkey" PRIMARY KEY ("id")
);

-- CreateIndex
CREATE INDEX "Import_state_idx" ON "Import"("state");

-- CreateIndex
CREATE INDEX "ImportRow_importId_outcome_line_idx" ON "ImportRow"("importId", "outcome", "line");

-- CreateIndex
CREATE INDEX "ImportRow_importId_name_idx" ON "ImportRow"("importId", "name");

-- CreateIndex
CREATE INDEX "ImportRow_importId_newReference_idx" ON "ImportRow"("importId", "newReference");

-- CreateIndex
CREATE INDEX "ImportRow_importId_newEmail_idx" ON "ImportRow"("importId", "newEmail");

-- CreateIndex
CREATE UNIQUE INDEX "ImportRow_importId_line_key" ON "ImportRow"("importId", "line");

-- AddForeignKey
ALTER TABLE "UploadChunk" ADD CONSTRAINT "UploadChunk_uploadId_fkey" FOREIGN KEY ("uploadId") REFERENCES "Upload"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "ImportRow" ADD CONSTRAINT "ImportRow_importId_fkey" FOREIGN KEY ("importId") REFERENCES "Import"("id") ON DELETE CASCADE ON UPDATE CASCADE;
