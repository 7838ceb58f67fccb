-- AlterTable
ALTER TABLE "RegistryLedger" ADD COLUMN     "fetchedMonths" TEXT[] DEFAULT ARRAY[]::TEXT[];

-- AlterTable
ALTER TABLE "TransferDraft" ADD COLUMN     "mailedCents" INTEGER[] DEFAULT ARRAY[]::INTEGER[];

-- A fetch covered the months from the first charge, or the month before it ran, and any other whose lines it stored.
UPDATE "RegistryLedger" l SET "fetchedMonths" = ARRAY(
  SELECT to_char(m, 'YYYY-MM') FROM generate_series(
    date_trunc('month', least(
      l."fetchedAt" AT TIME ZONE c."billingTimeZone" - interval '1 month',
      (SELECT min(x."chargedAt") FROM "Charge" x JOIN "Domain" d ON d.id = x."domainId" WHERE d."connectionId" = c.id)
        AT TIME ZONE c."billingTimeZone")),
    l."fetchedAt" AT TIME ZONE c."billingTimeZone", interval '1 month') AS m
  UNION SELECT left(day, 7) FROM "RegistryLine" WHERE "connectionId" = c.id AND source = 'fetched')
FROM "Connection" c WHERE c.id = l."connectionId" AND l."fetchedAt" IS NOT NULL;
