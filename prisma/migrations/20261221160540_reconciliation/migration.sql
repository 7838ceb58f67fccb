-- CreateEnum
CREATE TYPE "RegistryLineKind" AS ENUM ('registration', 'renewal', 'credit', 'debit', 'other', 'withdrawal');

-- CreateEnum
CREATE TYPE "RegistryLineSource" AS ENUM ('fetched', 'statement');

-- CreateEnum
CREATE TYPE "LedgerSide" AS ENUM ('registry', 'ours');

-- CreateEnum
CREATE TYPE "BridgeStep" AS ENUM ('margin', 'refunded', 'inGrace', 'timing', 'awaited', 'notCharged', 'absent', 'different', 'duplicate', 'refundNotPassedOn', 'noCustomer', 'belowCost', 'settled', 'adjustment');

-- CreateEnum
CREATE TYPE "SettlementKind" AS ENUM ('charge', 'credit', 'match', 'writeOff', 'reversal');

-- AlterTable
ALTER TABLE "Charge" ADD COLUMN     "key" TEXT,
ADD COLUMN     "reason" TEXT,
ADD COLUMN     "settlementId" UUID,
ALTER COLUMN "domainId" DROP NOT NULL;

-- CreateTable
CREATE TABLE "RegistryLine" (
    "id" UUID NOT NULL,
    "connectionId" UUID NOT NULL,
    "source" "RegistryLineSource" NOT NULL,
    "fileName" TEXT,
    "domainName" TEXT NOT NULL,
    "day" TEXT NOT NULL,
    "cents" INTEGER NOT NULL,
    "occurrence" INTEGER NOT NULL,
    "kind" "RegistryLineKind" NOT NULL,
    "description" TEXT,
    "at" TIMESTAMPTZ(3) NOT NULL,
    "timed" BOOLEAN NOT NULL DEFAULT true,
    "termMonths" INTEGER,
    "periodStart" TIMESTAMPTZ(3),
    "periodEnd" TIMESTAMPTZ(3),
    "pending" BOOLEAN NOT NULL DEFAULT false,
    "invoiceId" TEXT,
    "invoicedAt" TIMESTAMPTZ(3),
    "withdrawnAt" TIMESTAMPTZ(3),
    "withdrawsId" UUID,
    "seenAt" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "RegistryLine_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "RegistryLedger" (
    "connectionId" UUID NOT NULL,
    "fetchedAt" TIMESTAMPTZ(3),
    "knownUntil" TIMESTAMPTZ(3),
    "failure" TEXT,

    CONSTRAINT "RegistryLedger_pkey" PRIMARY KEY ("connectionId")
);

-- CreateTable
CREATE TABLE "Match" (
    "entryId" UUID NOT NULL,
    "side" "LedgerSide" NOT NULL,
    "connectionId" UUID NOT NULL,
    "domainName" TEXT NOT NULL,
    "caseId" UUID NOT NULL,
    "month" TEXT NOT NULL,
    "step" "BridgeStep" NOT NULL,
    "cents" INTEGER NOT NULL,
    "at" TIMESTAMPTZ(3) NOT NULL,
    "note" TEXT,
    "settlementId" UUID,
    "verdict" "BridgeStep" NOT NULL,
    "invoiceId" TEXT,
    "alone" BOOLEAN NOT NULL,
    "unresolved" BOOLEAN NOT NULL,

    CONSTRAINT "Match_pkey" PRIMARY KEY ("entryId")
);

-- CreateTable
CREATE TABLE "MatchDue" (
    "id" BIGSERIAL NOT NULL,
    "connectionId" UUID NOT NULL,
    "domainName" TEXT NOT NULL,

    CONSTRAINT "MatchDue_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "ClosedMonth" (
    "connectionId" UUID NOT NULL,
    "month" TEXT NOT NULL,
    "bridge" JSONB NOT NULL,
    "closedAt" TIMESTAMPTZ(3) NOT NULL,
    "closedBy" TEXT NOT NULL,

    CONSTRAINT "ClosedMonth_pkey" PRIMARY KEY ("connectionId","month")
);

-- CreateTable
CREATE TABLE "ClosedLine" (
    "entryId" UUID NOT NULL,
    "side" "LedgerSide" NOT NULL,
    "connectionId" UUID NOT NULL,
    "domainName" TEXT NOT NULL,
    "caseId" UUID NOT NULL,
    "month" TEXT NOT NULL,
    "step" "BridgeStep" NOT NULL,
    "cents" INTEGER NOT NULL,
    "at" TIMESTAMPTZ(3) NOT NULL,
    "note" TEXT,
    "settlementId" UUID,

    CONSTRAINT "ClosedLine_pkey" PRIMARY KEY ("entryId")
);

-- CreateTable
CREATE TABLE "InvoiceTotal" (
    "connectionId" UUID NOT NULL,
    "period" TEXT NOT NULL,
    "cents" INTEGER NOT NULL,
    "withGst" BOOLEAN NOT NULL,

    CONSTRAINT "InvoiceTotal_pkey" PRIMARY KEY ("connectionId","period")
);

-- CreateTable
CREATE TABLE "Settlement" (
    "id" UUID NOT NULL,
    "key" TEXT NOT NULL,
    "connectionId" UUID NOT NULL,
    "month" TEXT NOT NULL,
    "kind" "SettlementKind" NOT NULL,
    "entryIds" UUID[],
    "domainNames" TEXT[],
    "summary" TEXT NOT NULL,
    "note" TEXT,
    "actorName" TEXT NOT NULL,
    "at" TIMESTAMPTZ(3) NOT NULL,
    "reversesId" UUID,

    CONSTRAINT "Settlement_pkey" PRIMARY KEY ("id")
);

-- CreateIndex
CREATE UNIQUE INDEX "RegistryLine_withdrawsId_key" ON "RegistryLine"("withdrawsId");

-- CreateIndex
CREATE INDEX "RegistryLine_connectionId_day_idx" ON "RegistryLine"("connectionId", "day");

-- CreateIndex
CREATE INDEX "RegistryLine_connectionId_invoiceId_at_idx" ON "RegistryLine"("connectionId", "invoiceId", "at");

-- CreateIndex
CREATE UNIQUE INDEX "RegistryLine_connectionId_domainName_day_cents_occurrence_key" ON "RegistryLine"("connectionId", "domainName", "day", "cents", "occurrence");

-- CreateIndex
CREATE INDEX "Match_connectionId_month_step_caseId_idx" ON "Match"("connectionId", "month", "step", "caseId");

-- CreateIndex
CREATE INDEX "Match_connectionId_domainName_idx" ON "Match"("connectionId", "domainName");

-- CreateIndex
CREATE INDEX "Match_connectionId_invoiceId_idx" ON "Match"("connectionId", "invoiceId");

-- CreateIndex
CREATE INDEX "Match_connectionId_alone_at_idx" ON "Match"("connectionId", "alone", "at");

-- CreateIndex
CREATE INDEX "Match_unresolved_connectionId_idx" ON "Match"("unresolved", "connectionId");

-- CreateIndex
CREATE INDEX "Match_caseId_idx" ON "Match"("caseId");

-- CreateIndex
CREATE INDEX "MatchDue_connectionId_domainName_idx" ON "MatchDue"("connectionId", "domainName");

-- CreateIndex
CREATE INDEX "ClosedLine_connectionId_month_step_caseId_idx" ON "ClosedLine"("connectionId", "month", "step", "caseId");

-- CreateIndex
CREATE INDEX "ClosedLine_connectionId_domainName_idx" ON "ClosedLine"("connectionId", "domainName");

-- CreateIndex
CREATE UNIQUE INDEX "Settlement_key_key" ON "Settlement"("key");

-- CreateIndex
CREATE UNIQUE INDEX "Settlement_reversesId_key" ON "Settlement"("reversesId");

-- CreateIndex
CREATE INDEX "Settlement_connectionId_month_id_idx" ON "Settlement"("connectionId", "month", "id");

-- CreateIndex
CREATE INDEX "Settlement_domainNames_idx" ON "Settlement" USING GIN ("domainNames");

-- CreateIndex
CREATE UNIQUE INDEX "Charge_key_key" ON "Charge"("key");

-- CreateIndex
CREATE INDEX "Charge_settlementId_idx" ON "Charge"("settlementId");

-- AddForeignKey
ALTER TABLE "Settlement" ADD CONSTRAINT "Settlement_reversesId_fkey" FOREIGN KEY ("reversesId") REFERENCES "Settlement"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

ALTER TABLE "Charge" ADD CONSTRAINT "Charge_adjustment_has_reason"
  CHECK (CASE WHEN "kind"::text = 'adjustment' THEN "reason" IS NOT NULL ELSE "domainId" IS NOT NULL END);

CREATE TRIGGER "Charge_adjustment_append_only" BEFORE UPDATE OF "reason", "key", "settlementId" ON "Charge"
  FOR EACH ROW EXECUTE FUNCTION refuse_change();
CREATE TRIGGER "RegistryLine_append_only"
  BEFORE DELETE OR UPDATE OF "connectionId", "domainName", "day", "cents", "occurrence", "withdrawsId" ON "RegistryLine"
  FOR EACH ROW EXECUTE FUNCTION refuse_change();
CREATE TRIGGER "Settlement_append_only" BEFORE DELETE OR UPDATE ON "Settlement"
  FOR EACH ROW EXECUTE FUNCTION refuse_change();
CREATE TRIGGER "ClosedMonth_append_only" BEFORE DELETE OR UPDATE ON "ClosedMonth"
  FOR EACH ROW EXECUTE FUNCTION refuse_change();
CREATE TRIGGER "ClosedLine_append_only" BEFORE DELETE OR UPDATE ON "ClosedLine"
  FOR EACH ROW EXECUTE FUNCTION refuse_change();

-- An adjustment with no domain is reconciled with the oldest connection.
CREATE FUNCTION match_charges() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  INSERT INTO "MatchDue" ("connectionId", "domainName")
  SELECT DISTINCT coalesce(d."connectionId", oldest.id), coalesce(d.name, '')
  FROM changed c LEFT JOIN "Domain" d ON d.id = c."domainId", (SELECT id FROM "Connection" ORDER BY id LIMIT 1) oldest;
  RETURN NULL;
END $$;

CREATE FUNCTION match_registry_lines() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  INSERT INTO "MatchDue" ("connectionId", "domainName") SELECT DISTINCT "connectionId", "domainName" FROM changed;
  RETURN NULL;
END $$;

CREATE FUNCTION match_settlements() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  INSERT INTO "MatchDue" ("connectionId", "domainName") SELECT DISTINCT "connectionId", unnest("domainNames") FROM changed;
  RETURN NULL;
END $$;

CREATE TRIGGER "Charge_added" AFTER INSERT ON "Charge" REFERENCING NEW TABLE AS changed
  FOR EACH STATEMENT EXECUTE FUNCTION match_charges();
CREATE TRIGGER "Charge_moved" AFTER UPDATE ON "Charge" REFERENCING NEW TABLE AS changed
  FOR EACH STATEMENT EXECUTE FUNCTION match_charges();
CREATE TRIGGER "RegistryLine_added" AFTER INSERT ON "RegistryLine" REFERENCING NEW TABLE AS changed
  FOR EACH STATEMENT EXECUTE FUNCTION match_registry_lines();
CREATE TRIGGER "RegistryLine_changed" AFTER UPDATE ON "RegistryLine" REFERENCING NEW TABLE AS changed
  FOR EACH STATEMENT EXECUTE FUNCTION match_registry_lines();
CREATE TRIGGER "Settlement_added" AFTER INSERT ON "Settlement" REFERENCING NEW TABLE AS changed
  FOR EACH STATEMENT EXECUTE FUNCTION match_settlements();

INSERT INTO "MatchDue" ("connectionId", "domainName")
SELECT "connectionId", name FROM "Domain" d WHERE EXISTS (SELECT FROM "Charge" WHERE "domainId" = d.id);
