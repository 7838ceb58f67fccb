import type { Transaction } from "@/lib/platform/database";
import { searchText } from "@/lib/platform/search-text";
import type { DomainRecord, Fault, HandleRecord } from "@/lib/registry/model";
import { type Settling, writeOf } from "@/lib/registry/operations/journal";

/** Stores what the registry said, unless something was seen after `observedAt`, which is real time. */
export async function cacheHandles(
  tx: Transaction,
  connectionId: string,
  records: HandleRecord[],
  observedAt: Date,
): Promise<void> {
  const rows = [...new Map(records.map((record) => [record.handleId, record])).values()].map(
    ({ handleId, contact, changed }) => ({
      handleId,
      contact,
      searchText: searchText(handleId, contact.name, contact.organisation, contact.email),
      changedAt: changed?.at,
    }),
  );
  await tx.$executeRaw`
    INSERT INTO "Handle" AS h (id, "connectionId", "observedAt", "handleId", contact, "searchText", "changedAt")
    SELECT gen_random_uuid(), ${connectionId}::uuid, ${observedAt}, "handleId", contact, "searchText", "changedAt"
    FROM jsonb_populate_recordset(NULL::"Handle", ${JSON.stringify(rows)}::jsonb) ORDER BY "handleId"
    ON CONFLICT ("connectionId", "handleId") DO UPDATE
      SET ("observedAt", contact, "searchText", "changedAt") =
        (excluded."observedAt", excluded.contact, excluded."searchText", excluded."changedAt")
      WHERE h."observedAt" <= excluded."observedAt"`;
}

export function handlesNamedBy(domains: DomainRecord[]): Set<string> {
  return new Set(domains.flatMap(({ contacts }) => Object.values(contacts).flatMap(({ handleId }) => handleId ?? [])));
}

/** The registry deletes unused handles without telling us. Dropping ours lets the next try make them again. */
export async function forgetMissingHandles({ tx, operation }: Settling<unknown>, fault: Fault): Promise<void> {
  if (fault.cause !== "missingHandle") return;
  const write = writeOf(operation);
  const contacts =
    write.type === "createDomain" ? write.contacts : write.type === "updateDomain" && write.changes.contacts;
  for (const contact of Object.values(contacts || {})) {
    if (typeof contact !== "object" || !("handleId" in contact)) continue;
    const { connectionId } = operation;
    const inUse = await tx.domain.findFirst({
      where: { connectionId, status: { in: ["active", "cancelled"] }, handleIds: { has: contact.handleId } },
      select: { id: true },
    });
    if (!inUse) await tx.handle.deleteMany({ where: { connectionId, handleId: contact.handleId } });
  }
}
