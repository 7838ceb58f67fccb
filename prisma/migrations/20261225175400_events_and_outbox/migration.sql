-- CreateTable
CREATE TABLE "Event" (
    "id" BIGSERIAL NOT NULL,
    "type" TEXT NOT NULL,
    "subjectId" UUID NOT NULL,
    "lane" TEXT NOT NULL DEFAULT '',
    "data" JSONB NOT NULL DEFAULT '{}',
    "at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "Event_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "EventDue" (
    "eventId" BIGINT NOT NULL,
    "consumer" TEXT NOT NULL,
    "lane" TEXT NOT NULL,
    "attempts" INTEGER NOT NULL DEFAULT 0,
    "retryAt" TIMESTAMPTZ(3),
    "failure" TEXT,

    CONSTRAINT "EventDue_pkey" PRIMARY KEY ("eventId","consumer")
);

CREATE INDEX "Event_subjectId_idx" ON "Event"("subjectId");
CREATE INDEX "Event_at_idx" ON "Event"("at");
CREATE INDEX "EventDue_consumer_lane_eventId_idx" ON "EventDue"("consumer", "lane", "eventId");
CREATE INDEX "EventDue_retryAt_idx" ON "EventDue"("retryAt");
ALTER TABLE "EventDue" ADD CONSTRAINT "EventDue_eventId_fkey" FOREIGN KEY ("eventId") REFERENCES "Event"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- Who is given which events. To add a consumer, replace this function in a new migration.
-- A sandbox's calendar is behind only while it lives through its sample year.
CREATE FUNCTION event_consumers() RETURNS TABLE (consumer text, type text) LANGUAGE sql STABLE AS $$
  VALUES ('read back edits', 'operation.unconfirmed'),
    ('read domains that lost a host', 'domain.lostHost'),
    ('tell registrants of outcomes', 'operation.settled')
  UNION ALL SELECT 'tell customers of changes', 'domain.changed'
    WHERE EXISTS (SELECT FROM "PublicSite" WHERE "mailDomainNews")
      AND NOT EXISTS (SELECT FROM "Installation" WHERE "calendarOffsetDays" < 0)
$$;

-- In the event's own transaction, so that the order in which transactions commit cannot hide one from a consumer.
CREATE FUNCTION deal_events() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  INSERT INTO "EventDue" ("eventId", consumer, lane) SELECT id, consumer, lane FROM added JOIN event_consumers() USING (type);
  RETURN NULL;
END $$;

CREATE TRIGGER "Event_deal" AFTER INSERT ON "Event" REFERENCING NEW TABLE AS added
  FOR EACH STATEMENT EXECUTE FUNCTION deal_events();

CREATE FUNCTION business_time(instant timestamptz) RETURNS timestamptz LANGUAGE plpgsql STABLE AS $$
BEGIN
  RETURN instant + coalesce((SELECT max("calendarOffsetDays") FROM "Installation"), 0) * interval '24 hours';
END $$;

DROP TRIGGER "Domain_note_news" ON "Domain";
DROP FUNCTION note_domain_news;

-- The row is watched, and not the use cases, so that it makes no difference who caused the change or who saw it first.
CREATE FUNCTION note_domain_changed() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  INSERT INTO "Event" (type, "subjectId", lane, at, data)
  VALUES ('domain.changed', NEW.id, NEW."connectionId", business_time(NEW."observedAt"), jsonb_build_object(
    'wasStatus', OLD.status, 'wasExpiresAt', OLD."expiresAt", 'hadCustomer', NEW."customerId" IS NOT NULL));
  RETURN NULL;
END $$;

CREATE TRIGGER "Domain_note_changed" AFTER UPDATE OF status, "expiresAt" ON "Domain" FOR EACH ROW
  WHEN ((NEW.status <> OLD.status OR NEW."expiresAt" <> OLD."expiresAt") AND OLD.status IN ('active', 'cancelled')
    AND NEW."registeredAt" = OLD."registeredAt")
  EXECUTE FUNCTION note_domain_changed();

-- A released domain's hosts go out of every domain that used them, and the registry need not say so.
CREATE OR REPLACE FUNCTION note_lost_hosts() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  INSERT INTO "Event" (type, "subjectId", lane, at, data)
  SELECT 'domain.lostHost', id, "connectionId", business_time(NEW."observedAt"), jsonb_build_object('parent', NEW."unicodeName")
  FROM "Domain"
  WHERE names_above("nameServers") && ARRAY[NEW.name] AND "connectionId" = NEW."connectionId"
    AND status IN ('active', 'cancelled');
  RETURN NULL;
END $$;

-- What was waiting becomes events.
INSERT INTO "Event" (type, "subjectId", lane, at)
SELECT 'operation.unconfirmed', o.id, o."connectionId", coalesce(o."settledAt", o."createdAt")
FROM "ReadBack" r JOIN "Operation" o ON o.id = r."operationId";

INSERT INTO "Event" (type, "subjectId", lane, at, data)
SELECT 'domain.lostHost', d.id, d."connectionId", business_time(now()), jsonb_build_object('parent', l.parent)
FROM "LostHost" l JOIN "Domain" d ON d.id = l."domainId";

-- The last change as well as the first, since a customer's news waits until all has been quiet for a while.
INSERT INTO "Event" (type, "subjectId", lane, at, data)
SELECT 'domain.changed', d.id, d."connectionId", seen.at,
  jsonb_build_object('wasStatus', n."wasStatus", 'wasExpiresAt', n."wasExpiresAt", 'hadCustomer', true)
FROM "DomainNews" n JOIN "Domain" d ON d.id = n."domainId",
  LATERAL (SELECT n."firstAt" UNION SELECT n."lastAt") seen (at)
ORDER BY seen.at;

DROP TABLE "ReadBack", "LostHost", "DomainNews";

-- Each mail keeps its row, and so its Message-ID, its key and its place in the back-off.
ALTER TYPE "MailState" RENAME TO "CallState";
ALTER TABLE "Mail" RENAME TO "OutboxCall";
ALTER TABLE "OutboxCall" RENAME CONSTRAINT "Mail_pkey" TO "OutboxCall_pkey";
ALTER TABLE "OutboxCall" RENAME COLUMN "sealedLetter" TO "sealedPayload";

-- CreateTable
CREATE TABLE "MailCopy" (
    "id" UUID NOT NULL,
    "sealedLetter" TEXT NOT NULL,
    "customerId" UUID NOT NULL,
    "domainNames" TEXT[] DEFAULT ARRAY[]::TEXT[],

    CONSTRAINT "MailCopy_pkey" PRIMARY KEY ("id")
);

INSERT INTO "MailCopy" SELECT id, "sealedCopy", "customerId", "domainNames" FROM "OutboxCall" WHERE "sealedCopy" IS NOT NULL;

DROP INDEX "Mail_key_key", "Mail_state_dueAt_idx";
ALTER TABLE "OutboxCall" DROP COLUMN "sealedCopy", DROP COLUMN "customerId", DROP COLUMN "domainNames",
  ADD COLUMN "kind" TEXT NOT NULL DEFAULT 'mail', ADD COLUMN "lane" TEXT NOT NULL DEFAULT '';
ALTER TABLE "OutboxCall" ALTER COLUMN "kind" DROP DEFAULT;

CREATE UNIQUE INDEX "OutboxCall_kind_key_key" ON "OutboxCall"("kind", "key");
CREATE INDEX "OutboxCall_kind_state_lane_dueAt_idx" ON "OutboxCall"("kind", "state", "lane", "dueAt");
CREATE INDEX "MailCopy_customerId_id_idx" ON "MailCopy"("customerId", "id");
CREATE INDEX "MailCopy_domainNames_idx" ON "MailCopy" USING GIN ("domainNames");
ALTER TABLE "MailCopy" ADD CONSTRAINT "MailCopy_id_fkey" FOREIGN KEY ("id") REFERENCES "OutboxCall"("id") ON DELETE RESTRICT ON UPDATE CASCADE;
