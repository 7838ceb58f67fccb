-- CreateEnum
CREATE TYPE "InvoiceKind" AS ENUM ('invoice', 'creditNote');

-- CreateEnum
CREATE TYPE "XeroExportKind" AS ENUM ('sales', 'bills');

-- CreateTable
CREATE TABLE "WholesalePrice" (
    "id" UUID NOT NULL,
    "zone" TEXT NOT NULL,
    "termMonths" INTEGER NOT NULL,
    "cents" INTEGER NOT NULL,
    "from" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "WholesalePrice_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "CustomerRate" (
    "id" SERIAL NOT NULL,
    "customerId" UUID NOT NULL,
    "from" TIMESTAMPTZ(3) NOT NULL,
    "discountBasisPoints" INTEGER NOT NULL,
    "zeroRatingEvidence" TEXT,

    CONSTRAINT "CustomerRate_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "BillingSettings" (
    "id" INTEGER NOT NULL DEFAULT 1,
    "seller" JSONB,
    "xero" JSONB,

    CONSTRAINT "BillingSettings_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "Invoice" (
    "id" UUID NOT NULL,
    "kind" "InvoiceKind" NOT NULL,
    "serial" INTEGER NOT NULL,
    "number" TEXT NOT NULL,
    "position" SERIAL NOT NULL,
    "customerId" UUID NOT NULL,
    "seller" JSONB NOT NULL,
    "buyer" JSONB NOT NULL,
    "searchText" TEXT NOT NULL,
    "issuedAt" TIMESTAMPTZ(3) NOT NULL,
    "dueAt" TIMESTAMPTZ(3) NOT NULL,
    "netCents" BIGINT NOT NULL,
    "gstCents" BIGINT NOT NULL,

    CONSTRAINT "Invoice_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "InvoiceLine" (
    "chargeId" UUID NOT NULL,
    "invoiceId" UUID NOT NULL,
    "position" INTEGER NOT NULL,
    "description" TEXT NOT NULL,
    "corrects" TEXT,

    CONSTRAINT "InvoiceLine_pkey" PRIMARY KEY ("chargeId")
);

-- CreateTable
CREATE TABLE "XeroExport" (
    "id" SERIAL NOT NULL,
    "key" TEXT NOT NULL,
    "kind" "XeroExportKind" NOT NULL,
    "scope" TEXT NOT NULL,
    "files" INTEGER NOT NULL DEFAULT 0,
    "documents" INTEGER NOT NULL DEFAULT 0,
    "lines" INTEGER NOT NULL DEFAULT 0,
    "repeats" INTEGER NOT NULL DEFAULT 0,
    "netCents" BIGINT NOT NULL DEFAULT 0,
    "gstCents" BIGINT NOT NULL DEFAULT 0,
    "actorName" TEXT NOT NULL,
    "createdAt" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "XeroExport_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "XeroExportRow" (
    "exportId" INTEGER NOT NULL,
    "file" INTEGER NOT NULL,
    "position" INTEGER NOT NULL,
    "cells" JSONB NOT NULL,

    CONSTRAINT "XeroExportRow_pkey" PRIMARY KEY ("exportId","file","position")
);

-- CreateTable
CREATE TABLE "XeroExportLine" (
    "sourceId" TEXT NOT NULL,
    "exportId" INTEGER NOT NULL,

    CONSTRAINT "XeroExportLine_pkey" PRIMARY KEY ("sourceId","exportId")
);

-- CreateTable
CREATE TABLE "StatementFile" (
    "id" UUID NOT NULL,
    "connectionId" UUID NOT NULL,
    "fileName" TEXT NOT NULL,
    "uploadId" UUID,
    "mapping" JSONB NOT NULL,
    "preview" JSONB NOT NULL,
    "added" INTEGER,
    "actorName" TEXT NOT NULL,
    "createdAt" TIMESTAMPTZ(3) NOT NULL,
    "importedAt" TIMESTAMPTZ(3),

    CONSTRAINT "StatementFile_pkey" PRIMARY KEY ("id")
);

-- CreateIndex
CREATE UNIQUE INDEX "WholesalePrice_zone_termMonths_from_key" ON "WholesalePrice"("zone", "termMonths", "from");

-- CreateIndex
CREATE INDEX "CustomerRate_customerId_from_idx" ON "CustomerRate"("customerId", "from");

-- CreateIndex
CREATE UNIQUE INDEX "Invoice_number_key" ON "Invoice"("number");

-- CreateIndex
CREATE UNIQUE INDEX "Invoice_position_key" ON "Invoice"("position");

-- CreateIndex
CREATE INDEX "Invoice_customerId_position_idx" ON "Invoice"("customerId", "position");

-- CreateIndex
CREATE INDEX "Invoice_issuedAt_idx" ON "Invoice"("issuedAt");

-- CreateIndex
CREATE INDEX "Invoice_searchText_idx" ON "Invoice" USING GIN ("searchText" gin_trgm_ops);

-- CreateIndex
CREATE UNIQUE INDEX "Invoice_kind_serial_key" ON "Invoice"("kind", "serial");

-- CreateIndex
CREATE UNIQUE INDEX "InvoiceLine_invoiceId_position_key" ON "InvoiceLine"("invoiceId", "position");

-- CreateIndex
CREATE UNIQUE INDEX "XeroExport_key_key" ON "XeroExport"("key");

-- CreateIndex
CREATE INDEX "StatementFile_connectionId_importedAt_idx" ON "StatementFile"("connectionId", "importedAt");

-- AddForeignKey
ALTER TABLE "InvoiceLine" ADD CONSTRAINT "InvoiceLine_chargeId_fkey" FOREIGN KEY ("chargeId") REFERENCES "Charge"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "InvoiceLine" ADD CONSTRAINT "InvoiceLine_invoiceId_fkey" FOREIGN KEY ("invoiceId") REFERENCES "Invoice"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "XeroExportRow" ADD CONSTRAINT "XeroExportRow_exportId_fkey" FOREIGN KEY ("exportId") REFERENCES "XeroExport"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "XeroExportLine" ADD CONSTRAINT "XeroExportLine_exportId_fkey" FOREIGN KEY ("exportId") REFERENCES "XeroExport"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

CREATE TRIGGER "CustomerRate_append_only" BEFORE UPDATE OR DELETE ON "CustomerRate"
  FOR EACH ROW EXECUTE FUNCTION refuse_change();
CREATE TRIGGER "InvoiceLine_append_only" BEFORE UPDATE OR DELETE ON "InvoiceLine"
  FOR EACH ROW EXECUTE FUNCTION refuse_change();
-- Merging customers moves their invoices, so the customer alone may change.
CREATE TRIGGER "Invoice_append_only"
  BEFORE DELETE OR UPDATE OF "kind", "serial", "number", "seller", "buyer", "issuedAt", "dueAt", "netCents", "gstCents"
  ON "Invoice" FOR EACH ROW EXECUTE FUNCTION refuse_change();
CREATE TRIGGER "Invoice_follow_merge" BEFORE INSERT OR UPDATE OF "customerId" ON "Invoice"
  FOR EACH ROW EXECUTE FUNCTION follow_merge();

INSERT INTO "WholesalePrice" ("id", "zone", "termMonths", "cents", "from")
  SELECT gen_random_uuid(), "name", 1, 150, '2010-10-01T00:00:00+13:00' FROM "Zone";
