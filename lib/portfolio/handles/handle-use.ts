import { heldDomains } from "@/lib/accounts/customers/list-customers";
import { type Domain, type Handle, Prisma, type Transaction } from "@/lib/platform/database";
import { type Page, type PageQuery, readPage } from "@/lib/platform/keyset";
import { type ContactRole, contactRoles, type DomainContacts } from "@/lib/registry/model";
import { storedContacts } from "@/lib/registry/stored";
import { servedZones } from "@/lib/registry/zones/served-zones";

type Named = Pick<Handle, "connectionId" | "handleId">;

/** Counts of our domains. The roles count only those that an edit reaches at once, which a spared one is not. */
export interface HandleUse extends Record<ContactRole, number> {
  domains: number;
  /** Those that are `spared`. */
  locked: number;
  /** The first few that an edit reaches, with macrons. */
  examples: string[];
}

export interface TouchedDomain extends Pick<
  Domain,
  "id" | "name" | "unicodeName" | "searchName" | "status" | "lockedAt" | "registryBans" | "delegated" | "atExpiry"
> {
  roles: ContactRole[];
  customer: { id: string; name: string } | null;
}

/** Whether the domain `d` has one of these handles in a role. An admin contact left to default is the registrant. */
export function inRole(role: ContactRole, handleIds: string[]): Prisma.Sql {
  const named = Prisma.sql`d.contacts -> ${role}::text ->> 'handleId' = ANY(${handleIds}::text[])`;
  if (role !== "admin") return named;
  return Prisma.sql`(${named} OR (d.contacts -> 'admin' ->> 'isDefault' = 'true' AND ${inRole("registrant", handleIds)}))`;
}

/**
 * Whether the domain `d` keeps its old details through an edit of its handle. That is a locked one at a registry that
 * copies details onto its domains. Where a domain only points at its contacts, its lock does not cover them.
 */
export async function spared(db: Transaction): Promise<Prisma.Sql> {
  const copying = (await servedZones(db)).filter(({ policy }) => policy.can.inlineContacts);
  const connectionIds = copying.map(({ connectionId }) => connectionId);
  return Prisma.sql`(d."lockedAt" IS NOT NULL AND d."connectionId" = ANY(${connectionIds}::uuid[]))`;
}

export async function tallyHandleUse(db: Transaction, handles: Named[]): Promise<HandleUse> {
  const ids = handles.map(({ handleId }) => handleId);
  const isSpared = await spared(db);
  const reached = (role: ContactRole): Prisma.Sql =>
    Prisma.sql`(count(*) FILTER (WHERE NOT ${isSpared} AND ${inRole(role, ids)}))::int`;
  const [use] = await db.$queryRaw<[HandleUse]>`
    SELECT count(*)::int AS domains, (count(*) FILTER (WHERE ${isSpared}))::int AS locked, ${reached("registrant")} AS registrant,
      ${reached("admin")} AS admin, ${reached("technical")} AS technical,
      coalesce((array_agg("unicodeName" ORDER BY "searchName") FILTER (WHERE NOT ${isSpared}))[1:5], '{}') AS examples
    FROM "Domain" d
    WHERE "handleIds" && ${ids}::text[] AND status IN ('active', 'cancelled')
      AND "connectionId" = ANY(${handles.map(({ connectionId }) => connectionId)}::uuid[])`;
  return use;
}

function rolesOf(contacts: DomainContacts, handleId: string): ContactRole[] {
  const holder = (role: ContactRole): ContactRole =>
    role === "admin" && contacts.admin?.isDefault ? "registrant" : role;
  return contactRoles.filter((role) => contacts[holder(role)]?.handleId === handleId);
}

export function listTouchedDomains(db: Transaction, handle: Named, query: PageQuery): Promise<Page<TouchedDomain>> {
  const where = { ...heldDomains, connectionId: handle.connectionId, handleIds: { has: handle.handleId } };
  const include = { customer: { select: { id: true, name: true } } };
  return readPage<TouchedDomain>(query, {
    sort: { field: "searchName", type: "text" },
    count: () => db.domain.count({ where }),
    async fetch(seek) {
      const domains = await db.domain.findMany({ ...seek, include, where: { AND: [where, seek.where] } });
      return domains.map((domain) => ({
        ...domain,
        roles: rolesOf(storedContacts.parse(domain.contacts), handle.handleId),
      }));
    },
  });
}
