-- AlterTable
ALTER TABLE "PublicSite" ADD COLUMN     "mailDomainNews" BOOLEAN NOT NULL DEFAULT false;

-- AlterTable
ALTER TABLE "Mail" ADD COLUMN     "customerId" UUID,
ADD COLUMN     "domainNames" TEXT[] DEFAULT ARRAY[]::TEXT[],
ADD COLUMN     "sealedCopy" TEXT;

-- CreateTable
CREATE TABLE "DomainNews" (
    "domainId" UUID NOT NULL,
    "wasStatus" "DomainStatus" NOT NULL,
    "wasExpiresAt" TIMESTAMPTZ(3) NOT NULL,
    "firstAt" TIMESTAMPTZ(3) NOT NULL,
    "lastAt" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "DomainNews_pkey" PRIMARY KEY ("domainId")
);

-- CreateIndex
CREATE INDEX "Mail_customerId_id_idx" ON "Mail"("customerId", "id");

-- CreateIndex
CREATE INDEX "Mail_domainNames_idx" ON "Mail" USING GIN ("domainNames");

-- The row is watched, and not the use cases, so that it makes no difference who caused the change or who saw it first.
-- A sandbox's calendar is behind only while it lives through its sample year.
CREATE FUNCTION note_domain_news() RETURNS trigger LANGUAGE plpgsql AS $$
DECLARE
  days int := coalesce((SELECT max("calendarOffsetDays") FROM "Installation"), 0);
  seen timestamptz := NEW."observedAt" + days * interval '24 hours';
BEGIN
  IF days >= 0 AND EXISTS (SELECT FROM "PublicSite" WHERE "mailDomainNews") THEN
    INSERT INTO "DomainNews" ("domainId", "wasStatus", "wasExpiresAt", "firstAt", "lastAt")
    VALUES (NEW.id, OLD.status, OLD."expiresAt", seen, seen)
    ON CONFLICT ("domainId") DO UPDATE SET "lastAt" = excluded."lastAt";
  END IF;
  RETURN NULL;
END $$;

CREATE TRIGGER "Domain_note_news" AFTER UPDATE OF status, "expiresAt" ON "Domain" FOR EACH ROW
  WHEN ((NEW.status <> OLD.status OR NEW."expiresAt" <> OLD."expiresAt") AND OLD.status IN ('active', 'cancelled')
    AND NEW."registeredAt" = OLD."registeredAt" AND NEW."customerId" IS NOT NULL)
  EXECUTE FUNCTION note_domain_news();
