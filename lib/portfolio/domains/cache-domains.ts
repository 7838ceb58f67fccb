import { type Domain, Prisma, type Transaction } from "@/lib/platform/database";
import { searchText } from "@/lib/platform/search-text";
import { handlesNamedBy } from "@/lib/portfolio/handles/cache-handles";
import { type DomainRecord } from "@/lib/registry/model";
import { endingOf, unicodeOf } from "@/lib/registry/names/domain-name";
import { domainNameOf, type Recording, type Recordings, writeOf } from "@/lib/registry/operations/journal";
import { storedContacts } from "@/lib/registry/stored";
import { bansOf } from "./registry-bans";
import { keepChoices, markDefaults } from "./stand-ins";

/**
 * How records came, which decides whether they may replace what is cached. Both instants are real time.
 * A read gives way to anything seen since it was asked for. A reply, which may be an old one that the registry
 * stored, gives way to anything that the registry stamped later.
 */
type Sighting = { askedAt: Date } | { repliedAt: Date };

function toRow(record: DomainRecord): object {
  const unicodeName = unicodeOf(record.name);
  return {
    ...record,
    unicodeName,
    searchName: searchText(unicodeName),
    ending: endingOf(record.name),
    registryTermMonths: record.renewalTermMonths,
    handleIds: [...handlesNamedBy([record])],
    clientLocks: record.clientLocks ?? [],
    registryBans: bansOf(record),
    banReasons: record.banReasons ?? [],
    pendingActions: record.pendingActions ?? [],
    transferWaiting: record.transferWaiting ?? false,
    changedAt: record.changed?.at,
  };
}

async function withChoices(tx: Transaction, records: DomainRecord[]): Promise<DomainRecord[]> {
  const rows = await tx.$queryRaw<{ name: string; contacts: unknown }[]>`
    SELECT name, contacts FROM "Domain"
    WHERE name = ANY(${records.map(({ name }) => name)}::text[]) AND contacts @? '$.*.isDefault ? (@ == false)'`;
  const known = new Map(rows.map(({ name, contacts }) => [name, storedContacts.parse(contacts)]));
  return records.map((record) => ({ ...record, contacts: keepChoices(record.contacts, known.get(record.name)) }));
}

/** Stores what the registry said, and never touches what is ours. Gives the names that it stored. */
export async function cacheDomains(
  tx: Transaction,
  connectionId: string,
  records: DomainRecord[],
  sighting: Sighting,
): Promise<string[]> {
  const observedAt = "askedAt" in sighting ? sighting.askedAt : sighting.repliedAt;
  const isNewer =
    "askedAt" in sighting
      ? Prisma.sql`d."observedAt" <= excluded."observedAt"`
      : Prisma.sql`NOT coalesce(d."changedAt" > excluded."changedAt", false)`;
  const current = "askedAt" in sighting ? await withChoices(tx, records) : records;
  const rows = [...new Map(current.map((record) => [record.name, toRow(record)])).values()];
  const stored = await tx.$queryRaw<{ name: string }[]>`
    INSERT INTO "Domain" AS d (id, "connectionId", "observedAt", name, "unicodeName", "searchName", ending, status,
      "registeredAt", "expiresAt", "cancelledAt", "lockedAt", delegated, "registryTermMonths", "registrantRef",
      contacts, "handleIds", "nameServers", "dsRecords", privacy, "clientLocks", graces, "transferWaiting",
      "changedAt", "registryBans", "banReasons", "pendingActions", hosts)
    SELECT gen_random_uuid(), ${connectionId}::uuid, ${observedAt}, name, "unicodeName", "searchName", ending, status,
      "registeredAt", "expiresAt", "cancelledAt", "lockedAt", delegated, "registryTermMonths", "registrantRef",
      contacts, "handleIds", "nameServers", "dsRecords", privacy, "clientLocks", graces, "transferWaiting",
      "changedAt", "registryBans", "banReasons", "pendingActions", hosts
    FROM jsonb_populate_recordset(NULL::"Domain", ${JSON.stringify(rows)}::jsonb) ORDER BY name
    ON CONFLICT (name) DO UPDATE SET
      ("connectionId", "observedAt", status, "registeredAt", "expiresAt", "cancelledAt", "lockedAt", delegated,
        "registryTermMonths", "registrantRef", contacts, "handleIds", "nameServers", "dsRecords", privacy,
        "clientLocks", graces, "transferWaiting", "changedAt", "registryBans", "banReasons", "pendingActions", hosts) =
      (excluded."connectionId", excluded."observedAt", excluded.status, excluded."registeredAt", excluded."expiresAt",
        excluded."cancelledAt", excluded."lockedAt", excluded.delegated, excluded."registryTermMonths",
        excluded."registrantRef", excluded.contacts, excluded."handleIds", excluded."nameServers",
        excluded."dsRecords", excluded.privacy, excluded."clientLocks", excluded.graces, excluded."transferWaiting",
        excluded."changedAt", excluded."registryBans", excluded."banReasons", excluded."pendingActions", excluded.hosts)
    WHERE ${isNewer}
    RETURNING name`;
  return stored.map(({ name }) => name);
}

/** Stores the domain in a write's reply, and gives its row. */
export async function cacheReply(recording: Recording<unknown>): Promise<Domain> {
  return (await cacheReplies([recording]))(recording);
}

/** Stores the domains in a batch's replies, and gives the row for each write. */
export async function cacheReplies(recordings: Recordings<unknown>): Promise<(of: Recording<unknown>) => Domain> {
  const [{ platform, tx, operation }] = recordings;
  const nameOf = (recording: Recording<unknown>): string => domainNameOf(recording.operation);
  const where = { name: { in: recordings.map(nameOf) } };
  if (recordings.some(({ result }) => result.domain)) {
    const before = await tx.domain.findMany({ where, select: { name: true, contacts: true } });
    const known = new Map(before.map(({ name, contacts }) => [name, storedContacts.parse(contacts)]));
    const records = recordings.flatMap((each) => {
      const { domain } = each.result;
      if (!domain) return [];
      return { ...domain, contacts: markDefaults(domain.contacts, writeOf(each.operation), known.get(nameOf(each))) };
    });
    await cacheDomains(tx, operation.connectionId, records, { repliedAt: platform.clock.real() });
  }
  const rows = new Map((await tx.domain.findMany({ where })).map((row) => [row.name, row]));
  return (recording) => {
    const row = rows.get(nameOf(recording));
    if (!row) throw new Error(`${nameOf(recording)} is not cached`);
    return row;
  };
}

/** Notes that a domain has left us, unless it was seen after `observedAt` (real time). Its row and history stay. */
export async function markGone(
  tx: Transaction,
  name: string,
  status: "transferredOut" | "released",
  { observedAt, changedAt }: { observedAt: Date; changedAt?: Date },
): Promise<boolean> {
  const { count } = await tx.domain.updateMany({
    where: { name, status: { not: status }, observedAt: { lte: observedAt } },
    data: { status, observedAt, changedAt, transferWaiting: false },
  });
  return count > 0;
}
