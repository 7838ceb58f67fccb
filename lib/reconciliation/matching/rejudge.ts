import type { Transaction } from "@/lib/platform/database";

/** Triggers see changes to the ledgers, but not that a domain has gained a customer or that an operation has ended. */
export async function rejudgeUnresolved(tx: Transaction, connectionId: string): Promise<void> {
  await tx.$executeRaw`
    INSERT INTO "MatchDue" ("connectionId", "domainName")
    SELECT DISTINCT "connectionId", "domainName" FROM "Match"
    WHERE "connectionId" = ${connectionId}::uuid AND unresolved`;
}
