-- AlterTable
ALTER TABLE "Customer" ADD COLUMN     "mergedIntoId" UUID;

-- CreateTable
CREATE TABLE "CustomerNote" (
    "id" UUID NOT NULL,
    "key" TEXT NOT NULL,
    "customerId" UUID NOT NULL,
    "text" TEXT NOT NULL,
    "authorName" TEXT NOT NULL,
    "createdAt" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "CustomerNote_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "ReferenceDue" (
    "domainId" UUID NOT NULL,
    "actorId" UUID,
    "actorName" TEXT NOT NULL,
    "triedAt" TIMESTAMPTZ(3),

    CONSTRAINT "ReferenceDue_pkey" PRIMARY KEY ("domainId")
);

-- CreateIndex
CREATE UNIQUE INDEX "CustomerNote_key_key" ON "CustomerNote"("key");

-- CreateIndex
CREATE INDEX "CustomerNote_customerId_createdAt_idx" ON "CustomerNote"("customerId", "createdAt");

-- CreateIndex
CREATE INDEX "AuditEntry_actorName_id_idx" ON "AuditEntry"("actorName", "id");

-- CreateIndex
CREATE INDEX "AuditEntry_event_id_idx" ON "AuditEntry"("event", "id");

-- CreateIndex
CREATE INDEX "Customer_searchText_id_idx" ON "Customer"("searchText", "id");

-- CreateIndex
CREATE INDEX "Customer_createdAt_id_idx" ON "Customer"("createdAt", "id");

-- CreateIndex
CREATE INDEX "Customer_phone_idx" ON "Customer"("phone");

-- CreateIndex
CREATE INDEX "Customer_mergedIntoId_idx" ON "Customer"("mergedIntoId");

-- CreateIndex
CREATE INDEX "Handle_handleId_id_idx" ON "Handle"("handleId", "id");

-- AddForeignKey
ALTER TABLE "Customer" ADD CONSTRAINT "Customer_mergedIntoId_fkey" FOREIGN KEY ("mergedIntoId") REFERENCES "Customer"("id") ON DELETE SET NULL ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "CustomerNote" ADD CONSTRAINT "CustomerNote_customerId_fkey" FOREIGN KEY ("customerId") REFERENCES "Customer"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- A write that was planned before a merge may be recorded after it. The lock waits for a merge that is under way.
CREATE FUNCTION follow_merge() RETURNS trigger LANGUAGE plpgsql AS $$
DECLARE survivor uuid;
BEGIN
  LOOP
    SELECT "mergedIntoId" INTO survivor FROM "Customer" WHERE id = NEW."customerId" FOR KEY SHARE;
    EXIT WHEN survivor IS NULL;
    NEW."customerId" := survivor;
  END LOOP;
  RETURN NEW;
END $$;

CREATE TRIGGER "Domain_follow_merge" BEFORE INSERT OR UPDATE OF "customerId" ON "Domain"
  FOR EACH ROW WHEN (NEW."customerId" IS NOT NULL) EXECUTE FUNCTION follow_merge();
CREATE TRIGGER "Handle_follow_merge" BEFORE INSERT OR UPDATE OF "customerId" ON "Handle"
  FOR EACH ROW WHEN (NEW."customerId" IS NOT NULL) EXECUTE FUNCTION follow_merge();
CREATE TRIGGER "Charge_follow_merge" BEFORE INSERT OR UPDATE OF "customerId" ON "Charge"
  FOR EACH ROW WHEN (NEW."customerId" IS NOT NULL) EXECUTE FUNCTION follow_merge();
CREATE TRIGGER "CustomerNote_follow_merge" BEFORE INSERT OR UPDATE OF "customerId" ON "CustomerNote"
  FOR EACH ROW EXECUTE FUNCTION follow_merge();

-- A name without its case, macrons, punctuation, word order or "Ltd", for finding duplicates.
CREATE FUNCTION name_key(name text) RETURNS text LANGUAGE sql IMMUTABLE PARALLEL SAFE AS $$
  SELECT string_agg(word, ' ' ORDER BY word)
  FROM regexp_split_to_table(lower(regexp_replace(normalize(name, NFD), '[\u0300-\u036f\u2019'']', '', 'g')), '[\s.,&()-]+') word
  WHERE word NOT IN ('', 'the', 'and', 'ltd', 'limited', 'inc', 'incorporated', 'mr', 'mrs', 'ms', 'dr')
$$;

CREATE INDEX "Customer_name_key" ON "Customer" USING GIN (name_key("name") gin_trgm_ops);
CREATE INDEX "Customer_email_key" ON "Customer" (lower("email"));

CREATE TRIGGER "AuditEntry_never_emptied" BEFORE TRUNCATE ON "AuditEntry"
  FOR EACH STATEMENT EXECUTE FUNCTION refuse_change();
