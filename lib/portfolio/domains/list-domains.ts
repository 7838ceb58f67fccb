import { z } from "zod";
import { addDays, nzDate, startOfNzDate } from "@/lib/platform/calendar";
import type { Database, Prisma } from "@/lib/platform/database";
import { type Page, pageQuery, readPage } from "@/lib/platform/keyset";
import { registryBans } from "@/lib/registry/model";
import { nameSearchTerm } from "@/lib/registry/names/domain-name";
import type { Portal } from "@/lib/registry/operations/portal";
import { servedZones } from "@/lib/registry/zones/served-zones";
import { sumTally } from "./tally";

/** A customer's id, or "none". */
export const customerFilter = z
  .union([z.guid(), z.literal("none")])
  .optional()
  .catch(undefined);
const days = z.coerce.number().int().min(1).max(3_660).optional().catch(undefined);

/** Read from a URL, so whatever makes no sense is dropped. */
export const domainFilter = z.object({
  q: z.string().max(2_000).optional().catch(undefined),
  /** "held" is active or cancelled; "gone" is transferred out or released. */
  status: z.enum(["held", "active", "cancelled", "locked", "gone", "all"]).catch("held"),
  ending: z
    .string()
    .regex(/^[a-z0-9.-]{1,100}$/)
    .optional()
    .catch(undefined),
  customer: customerFilter,
  expiresWithin: days,
  /** Cancelled at least these many days ago, and so that much nearer to release. */
  cancelledFor: days,
  /** Cancelled, and past restoring within these many days, by the rules of its own zone. */
  releasedWithin: days,
  atExpiry: z.enum(["renew", "cancel"]).optional().catch(undefined),
  /** One of the registry's bans, or any of them. */
  ban: z
    .enum(["any", ...registryBans])
    .optional()
    .catch(undefined),
});

export const domainListQuery = z.object({
  ...domainFilter.shape,
  ...pageQuery.shape,
  sort: z.enum(["name", "expires", "registered"]).catch("name"),
  direction: z.enum(["asc", "desc"]).catch("asc"),
});

export type DomainFilter = z.output<typeof domainFilter>;
type DomainListQuery = z.output<typeof domainListQuery>;

const select = {
  id: true,
  name: true,
  unicodeName: true,
  searchName: true,
  status: true,
  registeredAt: true,
  expiresAt: true,
  cancelledAt: true,
  lockedAt: true,
  registryBans: true,
  delegated: true,
  atExpiry: true,
  renewalTermMonths: true,
  customer: { select: { id: true, name: true } },
} satisfies Prisma.DomainSelect;

export type DomainRow = Prisma.DomainGetPayload<{ select: typeof select }>;

const statuses = {
  held: { status: { in: ["active", "cancelled"] } },
  active: { status: "active" },
  cancelled: { status: "cancelled" },
  locked: { status: { in: ["active", "cancelled"] }, lockedAt: { not: null } },
  gone: { status: { in: ["transferredOut", "released"] } },
  all: { status: undefined },
} satisfies Record<DomainFilter["status"], Prisma.DomainWhereInput>;

export const domainSorts = {
  name: { field: "searchName", type: "text" },
  expires: { field: "expiresAt", type: "date" },
  registered: { field: "registeredAt", type: "date" },
} as const;

/** As `redemptionOf` dates it. Where a zone restores nothing, only the registry's word gives a name any time. */
async function releasedBy(db: Database, date: Date): Promise<Prisma.DomainWhereInput> {
  const inEachZone = (await servedZones(db)).map(({ policy: { zone, restoreDays } }) => ({
    name: { endsWith: `.${zone}` },
    ...(restoreDays > 0
      ? { cancelledAt: { lte: addDays(date, -restoreDays) } }
      : { OR: [{ graces: { equals: [] } }, { graces: { path: ["0", "endsAt"], lte: date.toISOString() } }] }),
  }));
  return { status: "cancelled", OR: [{ graces: { array_contains: [{ kind: "pendingRelease" }] } }, ...inEachZone] };
}

export async function domainsMatching(db: Database, filter: DomainFilter, now: Date): Promise<Prisma.DomainWhereInput> {
  const term = nameSearchTerm(filter.q ?? "");
  return {
    ...statuses[filter.status],
    searchName: term ? { contains: term } : undefined,
    ending: filter.ending,
    customerId: filter.customer === "none" ? null : filter.customer,
    expiresAt: filter.expiresWithin ? { lte: addDays(now, filter.expiresWithin) } : undefined,
    cancelledAt: filter.cancelledFor ? { lte: addDays(now, -filter.cancelledFor) } : undefined,
    atExpiry: filter.atExpiry,
    AND: filter.releasedWithin ? await releasedBy(db, addDays(now, filter.releasedWithin)) : undefined,
    registryBans: filter.ban && { hasSome: filter.ban === "any" ? [...registryBans] : [filter.ban] },
  };
}

/** From the tally where it has the answer, since counting most of a large portfolio is slow. */
export async function countDomains(db: Database, filter: DomainFilter, now: Date): Promise<number> {
  const { q, status, ending, customer, expiresWithin, cancelledFor, atExpiry } = filter;
  const where = await domainsMatching(db, filter, now);
  const isNarrow =
    q ||
    filter.ban ||
    status === "locked" ||
    cancelledFor ||
    filter.releasedWithin ||
    (customer && customer !== "none");
  if (isNarrow || [ending, customer, expiresWithin].filter(Boolean).length > 1) return db.domain.count({ where });

  const standing = { status: statuses[status].status, atExpiry };
  if (customer) return sumTally(db, { ...standing, facet: "noCustomer" });
  if (!expiresWithin) return sumTally(db, { ...standing, facet: "ending", label: ending });
  const lastDay = nzDate(addDays(now, expiresWithin));
  const [before, during] = await Promise.all([
    sumTally(db, { ...standing, facet: "expires", label: { lt: lastDay } }),
    db.domain.count({ where: { AND: [where, { expiresAt: { gte: startOfNzDate(lastDay) } }] } }),
  ]);
  return before + during;
}

export async function listDomains({ db, clock }: Portal, query: DomainListQuery): Promise<Page<DomainRow>> {
  const now = await clock.now();
  const where = await domainsMatching(db, query, now);
  return readPage<DomainRow>(query, {
    sort: { ...domainSorts[query.sort], descending: query.direction === "desc" },
    count: () => countDomains(db, query, now),
    fetch: (seek) => db.domain.findMany({ ...seek, select, where: { AND: [where, seek.where] } }),
  });
}
