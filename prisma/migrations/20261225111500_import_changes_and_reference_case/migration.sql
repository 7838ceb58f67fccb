ALTER TABLE "ImportRow" ADD COLUMN "changes" JSONB;

CREATE INDEX "ImportRow_importId_customerId_idx" ON "ImportRow"("importId", "customerId");

DROP INDEX "ImportRow_importId_newReference_idx";
CREATE INDEX "ImportRow_newReference_key" ON "ImportRow" ("importId", lower("newReference"));

-- Not unique, since two references that differ only in case may already be stored.
CREATE INDEX "Customer_reference_any_case" ON "Customer" (lower("reference"));
