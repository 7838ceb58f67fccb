-- CreateEnum
CREATE TYPE "TallyFacet" AS ENUM ('ending', 'noCustomer', 'expires', 'registered', 'left');

-- CreateTable
CREATE TABLE "DomainTally" (
    "id" BIGSERIAL NOT NULL,
    "facet" "TallyFacet" NOT NULL,
    "label" TEXT NOT NULL,
    "status" "DomainStatus" NOT NULL,
    "atExpiry" "AtExpiry" NOT NULL,
    "count" INTEGER NOT NULL,

    CONSTRAINT "DomainTally_pkey" PRIMARY KEY ("id")
);

-- CreateIndex
CREATE INDEX "DomainTally_facet_label_idx" ON "DomainTally"("facet", "label");

-- CreateIndex
CREATE INDEX "Domain_cancelledAt_status_idx" ON "Domain"("cancelledAt", "status");

CREATE FUNCTION tally_labels(ending text, customer uuid, status "DomainStatus", expires timestamptz,
  registered timestamptz, seen timestamptz) RETURNS TABLE (facet "TallyFacet", label text) LANGUAGE sql STABLE AS $$
  SELECT facet::"TallyFacet", label FROM (VALUES
    ('ending', ending),
    ('noCustomer', CASE WHEN customer IS NULL THEN '' END),
    ('expires', to_char(expires AT TIME ZONE 'Pacific/Auckland', 'YYYY-MM-DD')),
    ('registered', to_char(registered AT TIME ZONE 'Pacific/Auckland', 'YYYY-MM')),
    ('left', CASE WHEN status IN ('transferredOut', 'released') THEN to_char(seen AT TIME ZONE 'Pacific/Auckland', 'YYYY-MM') END)
  ) labels (facet, label) WHERE label IS NOT NULL
$$;

-- Its argument is 1 for rows that came, and -1 for rows that went.
CREATE FUNCTION tally_domains() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  INSERT INTO "DomainTally" (facet, label, status, "atExpiry", count)
  SELECT facet, label, status, "atExpiry", count(*) * TG_ARGV[0]::int
  FROM changed, tally_labels(ending, "customerId", status, "expiresAt", "registeredAt", greatest("changedAt", "observedAt"))
  GROUP BY 1, 2, 3, 4;
  RETURN NULL;
END $$;

CREATE FUNCTION tally_domain_changes() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  INSERT INTO "DomainTally" (facet, label, status, "atExpiry", count)
  SELECT facet, label, status, "atExpiry", sum(change)
  FROM (SELECT *, 1 AS change FROM came UNION ALL SELECT *, -1 FROM went) changed,
    tally_labels(ending, "customerId", status, "expiresAt", "registeredAt", greatest("changedAt", "observedAt"))
  GROUP BY 1, 2, 3, 4 HAVING sum(change) <> 0;
  RETURN NULL;
END $$;

CREATE TRIGGER "Domain_tally_added" AFTER INSERT ON "Domain" REFERENCING NEW TABLE AS changed
  FOR EACH STATEMENT EXECUTE FUNCTION tally_domains(1);
CREATE TRIGGER "Domain_tally_removed" AFTER DELETE ON "Domain" REFERENCING OLD TABLE AS changed
  FOR EACH STATEMENT EXECUTE FUNCTION tally_domains('-1');
CREATE TRIGGER "Domain_tally_changed" AFTER UPDATE ON "Domain" REFERENCING OLD TABLE AS went NEW TABLE AS came
  FOR EACH STATEMENT EXECUTE FUNCTION tally_domain_changes();

-- The triggers' lock keeps every write out until this is committed.
INSERT INTO "DomainTally" (facet, label, status, "atExpiry", count)
SELECT facet, label, status, "atExpiry", count(*)
FROM "Domain", tally_labels(ending, "customerId", status, "expiresAt", "registeredAt", greatest("changedAt", "observedAt"))
GROUP BY 1, 2, 3, 4;
