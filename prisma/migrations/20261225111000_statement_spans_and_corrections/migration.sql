-- AlterTable
ALTER TABLE "Charge" ADD COLUMN "correctsId" UUID;

-- AlterTable
ALTER TABLE "StatementFile" ADD COLUMN "undoneAt" TIMESTAMPTZ(3), ADD COLUMN "undoneBy" TEXT;

-- CreateTable
CREATE TABLE "StatementSpan" (
    "fileId" UUID NOT NULL,
    "connectionId" UUID NOT NULL,
    "from" TIMESTAMPTZ(3) NOT NULL,
    "to" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "StatementSpan_pkey" PRIMARY KEY ("fileId")
);

-- CreateTable
CREATE TABLE "StatementEntry" (
    "fileId" UUID NOT NULL,
    "lineId" UUID NOT NULL,

    CONSTRAINT "StatementEntry_pkey" PRIMARY KEY ("fileId","lineId")
);

-- CreateIndex
CREATE INDEX "StatementEntry_lineId_idx" ON "StatementEntry"("lineId");

-- CreateIndex
CREATE INDEX "Charge_correctsId_idx" ON "Charge"("correctsId");

-- An earlier file covers the months from its first line to its last, and no longer all time before them.
INSERT INTO "StatementSpan" ("fileId", "connectionId", "from", "to")
SELECT f.id, c.id,
  date_trunc('month', (f.preview ->> 'firstDay')::timestamp) AT TIME ZONE c."billingTimeZone",
  least(f."createdAt",
    (date_trunc('month', (f.preview ->> 'lastDay')::timestamp) + interval '1 month') AT TIME ZONE c."billingTimeZone")
FROM "StatementFile" f JOIN "Connection" c ON c.id = f."connectionId"
WHERE f.preview ->> 'firstDay' <> '' AND f.preview ->> 'lastDay' <> '';

UPDATE "RegistryLedger" SET "knownUntil" = date_trunc('second', "fetchedAt")
WHERE "connectionId" IN (SELECT "connectionId" FROM "StatementSpan");

INSERT INTO "MatchDue" ("connectionId", "domainName")
SELECT DISTINCT "connectionId", "domainName" FROM "Match"
WHERE "connectionId" IN (SELECT "connectionId" FROM "StatementSpan");

-- Which lines it repeated was not kept, so one that repeated any is taken to hold all the earlier ones of its days.
INSERT INTO "StatementEntry" ("fileId", "lineId")
SELECT f.id, l.id FROM "StatementFile" f JOIN "RegistryLine" l ON l."connectionId" = f."connectionId"
  AND l.day BETWEEN f.preview ->> 'firstDay' AND f.preview ->> 'lastDay' AND l.source = 'statement'
WHERE l."fileName" = f."fileName" AND l."seenAt" = f."createdAt"
  OR (f.preview ->> 'known')::int > 0 AND l."seenAt" <= f."createdAt";

-- A statement's line can go with the import that brought it, until a month is closed on it.
DROP TRIGGER "RegistryLine_append_only" ON "RegistryLine";
CREATE TRIGGER "RegistryLine_append_only"
  BEFORE UPDATE OF "connectionId", "domainName", "day", "cents", "occurrence", "withdrawsId" ON "RegistryLine"
  FOR EACH ROW EXECUTE FUNCTION refuse_change();

CREATE FUNCTION keep_registry_line() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  IF OLD.source <> 'statement' OR EXISTS (SELECT FROM "ClosedLine" WHERE "entryId" = OLD.id) THEN
    RAISE EXCEPTION '% is append-only', TG_TABLE_NAME;
  END IF;
  RETURN OLD;
END $$;

CREATE TRIGGER "RegistryLine_kept" BEFORE DELETE ON "RegistryLine" FOR EACH ROW EXECUTE FUNCTION keep_registry_line();

-- A credit that is on no credit note yet corrects its domain's last charge, if that had the same GST.
UPDATE "Charge" c SET "correctsId" = (
  SELECT o.id FROM "Charge" o
  WHERE o."domainId" = c."domainId" AND o."customerId" = c."customerId" AND o."netCents" > 0
    AND o."gstBasisPoints" = c."gstBasisPoints" AND o."chargedAt" <= c."chargedAt"
  ORDER BY o."chargedAt" DESC LIMIT 1)
WHERE c.kind = 'adjustment' AND c."netCents" < 0 AND c."refundsId" IS NULL AND c."domainId" IS NOT NULL
  AND NOT EXISTS (SELECT FROM "InvoiceLine" WHERE "chargeId" = c.id);

CREATE TRIGGER "Charge_correction_append_only" BEFORE UPDATE OF "correctsId" ON "Charge"
  FOR EACH ROW EXECUTE FUNCTION refuse_change();
