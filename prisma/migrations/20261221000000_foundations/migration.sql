CREATE EXTENSION IF NOT EXISTS pg_trgm;

CREATE TYPE "Mode" AS ENUM ('sandbox', 'live');

CREATE TYPE "Role" AS ENUM ('admin', 'staff', 'billing', 'readOnly');

CREATE TYPE "DomainStatus" AS ENUM ('active', 'cancelled', 'transferredOut', 'released');

CREATE TYPE "AtExpiry" AS ENUM ('renew', 'cancel');

CREATE TYPE "OperationState" AS ENUM ('queued', 'sent', 'unknown', 'review', 'done', 'refused');

CREATE TYPE "ChargeKind" AS ENUM ('registration', 'renewal', 'autoRenewal', 'credit');

CREATE TABLE "Installation" (
    "id" INTEGER NOT NULL DEFAULT 1,
    "mode" "Mode" NOT NULL,
    "masterKeyId" TEXT NOT NULL,
    "calendarOffsetDays" INTEGER NOT NULL DEFAULT 0,
    "calendarTargetDays" INTEGER NOT NULL DEFAULT 0,
    "sampleLoaded" BOOLEAN NOT NULL DEFAULT false,

    CONSTRAINT "Installation_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "User" (
    "id" UUID NOT NULL,
    "email" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "role" "Role" NOT NULL,
    "passwordHash" TEXT,
    "disabledAt" TIMESTAMPTZ(3),
    "createdAt" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "User_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "Session" (
    "id" TEXT NOT NULL,
    "userId" UUID NOT NULL,
    "createdAt" TIMESTAMPTZ(3) NOT NULL,
    "expiresAt" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "Session_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "RateLimit" (
    "key" VARCHAR(255) NOT NULL,
    "points" INTEGER NOT NULL DEFAULT 0,
    "expire" BIGINT,

    CONSTRAINT "RateLimit_pkey" PRIMARY KEY ("key")
);

CREATE TABLE "Connection" (
    "id" UUID NOT NULL,
    "name" TEXT NOT NULL,
    "protocol" TEXT NOT NULL,
    "settings" JSONB NOT NULL,
    "sealedCredentials" TEXT NOT NULL,
    "requestsPerSecond" INTEGER NOT NULL DEFAULT 15,
    "revision" INTEGER NOT NULL DEFAULT 1,

    CONSTRAINT "Connection_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "RequestPace" (
    "connectionId" UUID NOT NULL,
    "nextAt" TIMESTAMPTZ(6) NOT NULL,

    CONSTRAINT "RequestPace_pkey" PRIMARY KEY ("connectionId")
);

CREATE TABLE "Zone" (
    "name" TEXT NOT NULL,
    "connectionId" UUID NOT NULL,

    CONSTRAINT "Zone_pkey" PRIMARY KEY ("name")
);

CREATE TABLE "Customer" (
    "id" UUID NOT NULL,
    "reference" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "email" TEXT NOT NULL,
    "phone" JSONB NOT NULL,
    "address" JSONB NOT NULL,
    "searchText" TEXT NOT NULL,
    "createdAt" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "Customer_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "Handle" (
    "id" UUID NOT NULL,
    "connectionId" UUID NOT NULL,
    "handleId" TEXT NOT NULL,
    "customerId" UUID,
    "contact" JSONB NOT NULL,
    "searchText" TEXT NOT NULL,
    "changedAt" TIMESTAMPTZ(3),
    "observedAt" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "Handle_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "Domain" (
    "id" UUID NOT NULL,
    "name" TEXT NOT NULL,
    "unicodeName" TEXT NOT NULL,
    "searchName" TEXT NOT NULL,
    "ending" TEXT NOT NULL,
    "connectionId" UUID NOT NULL,
    "customerId" UUID,
    "atExpiry" "AtExpiry" NOT NULL DEFAULT 'renew',
    "renewalTermMonths" INTEGER NOT NULL DEFAULT 12,
    "status" "DomainStatus" NOT NULL,
    "registeredAt" TIMESTAMPTZ(3) NOT NULL,
    "expiresAt" TIMESTAMPTZ(3) NOT NULL,
    "cancelledAt" TIMESTAMPTZ(3),
    "lockedAt" TIMESTAMPTZ(3),
    "delegated" BOOLEAN NOT NULL,
    "registryTermMonths" INTEGER,
    "registrantRef" TEXT,
    "contacts" JSONB NOT NULL,
    "handleIds" TEXT[],
    "nameServers" JSONB NOT NULL,
    "dsRecords" JSONB NOT NULL,
    "changedAt" TIMESTAMPTZ(3),
    "observedAt" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "Domain_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "Operation" (
    "id" UUID NOT NULL,
    "position" SERIAL NOT NULL,
    "key" TEXT NOT NULL,
    "requestHash" TEXT NOT NULL,
    "kind" TEXT NOT NULL,
    "connectionId" UUID NOT NULL,
    "subject" TEXT NOT NULL,
    "summary" TEXT NOT NULL,
    "actionId" TEXT NOT NULL,
    "actorId" UUID,
    "actorName" TEXT NOT NULL,
    "input" JSONB NOT NULL,
    "write" JSONB NOT NULL,
    "sealedCode" TEXT,
    "sealedIssued" TEXT,
    "after" UUID[],
    "urgent" BOOLEAN NOT NULL DEFAULT false,
    "background" BOOLEAN NOT NULL DEFAULT false,
    "state" "OperationState" NOT NULL DEFAULT 'queued',
    "attempts" INTEGER NOT NULL DEFAULT 0,
    "batchLimit" INTEGER,
    "dueAt" TIMESTAMPTZ(3) NOT NULL,
    "claim" UUID,
    "claimedUntil" TIMESTAMPTZ(3),
    "sentAt" TIMESTAMPTZ(3),
    "fault" JSONB,
    "result" JSONB,
    "createdAt" TIMESTAMPTZ(3) NOT NULL,
    "settledAt" TIMESTAMPTZ(3),

    CONSTRAINT "Operation_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "Evidence" (
    "id" UUID NOT NULL,
    "purpose" TEXT NOT NULL,
    "sealedRequest" TEXT NOT NULL,
    "sealedReply" TEXT,
    "holdsCode" BOOLEAN NOT NULL DEFAULT false,
    "scrubbed" BOOLEAN NOT NULL DEFAULT false,
    "createdAt" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "Evidence_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "OperationEvidence" (
    "operationId" UUID NOT NULL,
    "evidenceId" UUID NOT NULL,

    CONSTRAINT "OperationEvidence_pkey" PRIMARY KEY ("operationId","evidenceId")
);

CREATE TABLE "Price" (
    "id" UUID NOT NULL,
    "zone" TEXT NOT NULL,
    "termMonths" INTEGER NOT NULL,
    "cents" INTEGER NOT NULL,
    "from" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "Price_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "GstRate" (
    "from" TIMESTAMPTZ(3) NOT NULL,
    "basisPoints" INTEGER NOT NULL,

    CONSTRAINT "GstRate_pkey" PRIMARY KEY ("from")
);

CREATE TABLE "Charge" (
    "id" UUID NOT NULL,
    "kind" "ChargeKind" NOT NULL,
    "customerId" UUID,
    "domainId" UUID NOT NULL,
    "operationId" UUID,
    "causeRegistrarId" TEXT NOT NULL,
    "causeId" TEXT NOT NULL,
    "refundsId" UUID,
    "termMonths" INTEGER NOT NULL,
    "periodStart" TIMESTAMPTZ(3) NOT NULL,
    "periodEnd" TIMESTAMPTZ(3) NOT NULL,
    "netCents" INTEGER NOT NULL,
    "gstCents" INTEGER NOT NULL,
    "gstBasisPoints" INTEGER NOT NULL,
    "chargedAt" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "Charge_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "AuditEntry" (
    "id" SERIAL NOT NULL,
    "at" TIMESTAMPTZ(3) NOT NULL,
    "actorId" UUID,
    "actorName" TEXT NOT NULL,
    "event" TEXT NOT NULL,
    "subject" TEXT NOT NULL,
    "summary" TEXT NOT NULL,
    "changes" JSONB,
    "operationId" UUID,
    "searchText" TEXT NOT NULL,

    CONSTRAINT "AuditEntry_pkey" PRIMARY KEY ("id")
);

CREATE UNIQUE INDEX "User_email_key" ON "User"("email");

CREATE INDEX "Session_userId_idx" ON "Session"("userId");

CREATE UNIQUE INDEX "Customer_reference_key" ON "Customer"("reference");

CREATE INDEX "Customer_name_id_idx" ON "Customer"("name", "id");

CREATE INDEX "Customer_searchText_idx" ON "Customer" USING GIN ("searchText" gin_trgm_ops);

CREATE INDEX "Handle_customerId_idx" ON "Handle"("customerId");

CREATE INDEX "Handle_searchText_idx" ON "Handle" USING GIN ("searchText" gin_trgm_ops);

CREATE UNIQUE INDEX "Handle_connectionId_handleId_key" ON "Handle"("connectionId", "handleId");

CREATE UNIQUE INDEX "Domain_name_key" ON "Domain"("name");

CREATE INDEX "Domain_searchName_id_idx" ON "Domain"("searchName", "id");

CREATE INDEX "Domain_expiresAt_id_idx" ON "Domain"("expiresAt", "id");

CREATE INDEX "Domain_registeredAt_id_idx" ON "Domain"("registeredAt", "id");

CREATE INDEX "Domain_customerId_searchName_idx" ON "Domain"("customerId", "searchName");

CREATE INDEX "Domain_status_expiresAt_idx" ON "Domain"("status", "expiresAt");

CREATE INDEX "Domain_handleIds_idx" ON "Domain" USING GIN ("handleIds");

CREATE INDEX "Domain_searchName_trgm" ON "Domain" USING GIN ("searchName" gin_trgm_ops);

CREATE UNIQUE INDEX "Operation_position_key" ON "Operation"("position");

CREATE UNIQUE INDEX "Operation_key_key" ON "Operation"("key");

CREATE UNIQUE INDEX "Operation_actionId_key" ON "Operation"("actionId");

CREATE INDEX "Operation_state_position_idx" ON "Operation"("state", "position");

CREATE INDEX "Operation_subject_position_idx" ON "Operation"("subject", "position");

CREATE INDEX "Operation_claim_idx" ON "Operation"("claim");

CREATE INDEX "Evidence_holdsCode_createdAt_idx" ON "Evidence"("holdsCode", "createdAt");

CREATE INDEX "OperationEvidence_evidenceId_idx" ON "OperationEvidence"("evidenceId");

CREATE UNIQUE INDEX "Price_zone_termMonths_from_key" ON "Price"("zone", "termMonths", "from");

CREATE UNIQUE INDEX "Charge_refundsId_key" ON "Charge"("refundsId");

CREATE INDEX "Charge_domainId_chargedAt_idx" ON "Charge"("domainId", "chargedAt");

CREATE INDEX "Charge_customerId_chargedAt_idx" ON "Charge"("customerId", "chargedAt");

CREATE INDEX "Charge_operationId_idx" ON "Charge"("operationId");

CREATE INDEX "Charge_chargedAt_idx" ON "Charge"("chargedAt");

CREATE UNIQUE INDEX "Charge_causeRegistrarId_causeId_domainId_periodStart_key" ON "Charge"("causeRegistrarId", "causeId", "domainId", "periodStart");

CREATE INDEX "AuditEntry_subject_id_idx" ON "AuditEntry"("subject", "id");

CREATE INDEX "AuditEntry_at_idx" ON "AuditEntry"("at");

CREATE INDEX "AuditEntry_searchText_idx" ON "AuditEntry" USING GIN ("searchText" gin_trgm_ops);

ALTER TABLE "Session" ADD CONSTRAINT "Session_userId_fkey" FOREIGN KEY ("userId") REFERENCES "User"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "Zone" ADD CONSTRAINT "Zone_connectionId_fkey" FOREIGN KEY ("connectionId") REFERENCES "Connection"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

ALTER TABLE "Handle" ADD CONSTRAINT "Handle_connectionId_fkey" FOREIGN KEY ("connectionId") REFERENCES "Connection"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

ALTER TABLE "Handle" ADD CONSTRAINT "Handle_customerId_fkey" FOREIGN KEY ("customerId") REFERENCES "Customer"("id") ON DELETE SET NULL ON UPDATE CASCADE;

ALTER TABLE "Domain" ADD CONSTRAINT "Domain_connectionId_fkey" FOREIGN KEY ("connectionId") REFERENCES "Connection"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

ALTER TABLE "Domain" ADD CONSTRAINT "Domain_customerId_fkey" FOREIGN KEY ("customerId") REFERENCES "Customer"("id") ON DELETE SET NULL ON UPDATE CASCADE;

ALTER TABLE "Operation" ADD CONSTRAINT "Operation_connectionId_fkey" FOREIGN KEY ("connectionId") REFERENCES "Connection"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

ALTER TABLE "OperationEvidence" ADD CONSTRAINT "OperationEvidence_operationId_fkey" FOREIGN KEY ("operationId") REFERENCES "Operation"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "OperationEvidence" ADD CONSTRAINT "OperationEvidence_evidenceId_fkey" FOREIGN KEY ("evidenceId") REFERENCES "Evidence"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "Charge" ADD CONSTRAINT "Charge_customerId_fkey" FOREIGN KEY ("customerId") REFERENCES "Customer"("id") ON DELETE SET NULL ON UPDATE CASCADE;

ALTER TABLE "Charge" ADD CONSTRAINT "Charge_domainId_fkey" FOREIGN KEY ("domainId") REFERENCES "Domain"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

ALTER TABLE "Charge" ADD CONSTRAINT "Charge_operationId_fkey" FOREIGN KEY ("operationId") REFERENCES "Operation"("id") ON DELETE SET NULL ON UPDATE CASCADE;

ALTER TABLE "Charge" ADD CONSTRAINT "Charge_refundsId_fkey" FOREIGN KEY ("refundsId") REFERENCES "Charge"("id") ON DELETE SET NULL ON UPDATE CASCADE;

ALTER TABLE "Installation" ADD CONSTRAINT "Installation_one_row" CHECK ("id" = 1);

CREATE FUNCTION refuse_change() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  RAISE EXCEPTION '% is append-only', TG_TABLE_NAME;
END $$;

CREATE TRIGGER "AuditEntry_append_only" BEFORE UPDATE OR DELETE ON "AuditEntry"
  FOR EACH ROW EXECUTE FUNCTION refuse_change();

-- Merging customers moves their charges, so the customer alone may change.
CREATE TRIGGER "Charge_append_only"
  BEFORE DELETE OR UPDATE OF "kind", "domainId", "causeRegistrarId", "causeId", "refundsId", "termMonths",
    "periodStart", "periodEnd", "netCents", "gstCents", "gstBasisPoints", "chargedAt" ON "Charge"
  FOR EACH ROW EXECUTE FUNCTION refuse_change();

INSERT INTO "GstRate" ("from", "basisPoints") VALUES ('2010-10-01T00:00:00+13:00', 1500);
