-- AlterTable
ALTER TABLE "Charge" ADD COLUMN     "movedMonths" INTEGER NOT NULL DEFAULT 0;

-- CreateTable
CREATE TABLE "LostHost" (
    "domainId" UUID NOT NULL,
    "parent" TEXT NOT NULL,

    CONSTRAINT "LostHost_pkey" PRIMARY KEY ("domainId","parent")
);

-- A released domain's hosts go out of every domain that used them, and the registry need not say so.
CREATE FUNCTION note_lost_hosts() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  INSERT INTO "LostHost" ("domainId", parent)
  SELECT id, NEW."unicodeName" FROM "Domain"
  WHERE names_above("nameServers") && ARRAY[NEW.name] AND "connectionId" = NEW."connectionId"
    AND status IN ('active', 'cancelled')
  ON CONFLICT DO NOTHING;
  RETURN NULL;
END $$;

CREATE TRIGGER "Domain_note_lost_hosts" AFTER UPDATE OF status ON "Domain" FOR EACH ROW
  WHEN (NEW.status = 'released' AND OLD.status <> 'released')
  EXECUTE FUNCTION note_lost_hosts();
