import type { Domain, Prisma, Transaction } from "@/lib/platform/database";
import { type Page, type PageQuery, readPage } from "@/lib/platform/keyset";
import type { Platform } from "@/lib/platform/platform";
import { Problem } from "@/lib/platform/problem";
import { searchTerm } from "@/lib/platform/search-text";
import { lockBans } from "@/lib/portfolio/domains/client-locks";
import { hasCodes } from "@/lib/portfolio/domains/code-words";
import { type CachedDomain, typedDomain } from "@/lib/portfolio/domains/get-domain";
import { isBanned, isWhollyLocked } from "@/lib/portfolio/domains/registry-bans";
import { type ClientLock, type Contact, type ContactRole, contactRoles } from "@/lib/registry/model";
import { requireName } from "@/lib/registry/names/require-name";
import type { ZonePolicy } from "@/lib/registry/zone-policy";
import type { Registrant } from "./sessions";

export interface OwnDomain extends CachedDomain {
  customerId: string;
  policy: ZonePolicy;
}

interface ShownContact extends Contact {
  /** It is another customer's, and private, so this is only what a public search would give. */
  withheld: boolean;
}

function ownedBy({ customerIds }: Registrant): Prisma.DomainWhereInput {
  return { customerId: { in: customerIds }, status: { in: ["active", "cancelled"] } };
}

export function listOwnDomains(
  { db }: Platform,
  registrant: Registrant,
  query: PageQuery & { search?: string },
): Promise<Page<Domain>> {
  const contains = searchTerm(query.search ?? "");
  const where = { ...ownedBy(registrant), searchName: { contains } };
  return readPage<Domain>(query, {
    sort: { field: "searchName", type: "text" },
    count: () => db.domain.count({ where }),
    fetch: (seek) => db.domain.findMany({ ...seek, where: { AND: [where, seek.where] } }),
  });
}

export async function findOwnDomain(
  db: Transaction,
  registrant: Registrant,
  typed: string,
): Promise<OwnDomain | undefined> {
  const served = await requireName(db, typed).catch((error: unknown) => {
    if (error instanceof Problem) return undefined;
    throw error;
  });
  const row = served && (await db.domain.findFirst({ where: { name: served.name, ...ownedBy(registrant) } }));
  return served && row?.customerId
    ? { ...typedDomain(row), customerId: row.customerId, policy: served.policy }
    : undefined;
}

/** Another customer's domain is refused in the same words as one that nobody has. */
export async function requireOwnDomain(db: Transaction, registrant: Registrant, typed: string): Promise<OwnDomain> {
  const domain = await findOwnDomain(db, registrant, typed);
  if (!domain) throw new Problem("This is not one of your domains.");
  return domain;
}

/** Why the domain cannot be changed here, in the way that `lock` would forbid, if it cannot. */
export function whyFrozen(domain: CachedDomain, lock: ClientLock | "none" = "update"): string | undefined {
  const { unicodeName, status } = domain;
  if (isWhollyLocked(domain))
    return `The registry has locked ${unicodeName}, so it cannot be changed or moved. Write to us for help.`;
  if (status === "cancelled") return `${unicodeName} is cancelled. Write to us if you want it back.`;
  if (lock !== "none" && isBanned(domain, lock)) {
    return `The registry has locked ${unicodeName} against being ${lockBans[lock]}. Write to us for help.`;
  }
  if (domain.transferWaiting) {
    return `Another provider has asked for ${unicodeName}, so it cannot be changed for now. If you did not ask for that, write to us at once.`;
  }
  if (lock === "none" || !domain.clientLocks.includes(lock)) return undefined;
  return `We have locked ${unicodeName} for its safety, so it cannot be ${lockBans[lock]} here. Write to us to lift the lock.`;
}

/** Why no new transfer code can be had here, if none can. */
export function whyNoCode(domain: OwnDomain): string | undefined {
  if (!hasCodes(domain.policy.transferCode)) {
    return `${domain.unicodeName} needs no code to move. Ask your new provider to request it, and tell us that you have.`;
  }
  const movesCancelled = domain.status === "cancelled" && domain.policy.can.transferCancelled && !domain.lockedAt;
  return movesCancelled ? undefined : whyFrozen(domain);
}

/** The contacts that the domain names, without their handles. */
export async function showContacts(
  db: Transaction,
  { customerIds }: Registrant,
  { connectionId, handleIds, contacts, privacy: allPrivate }: OwnDomain,
): Promise<Partial<Record<ContactRole, ShownContact>>> {
  const others = await db.handle.findMany({
    where: { connectionId, handleId: { in: handleIds }, customerId: { not: null, notIn: customerIds } },
    select: { handleId: true },
  });
  const shown: Partial<Record<ContactRole, ShownContact>> = {};
  for (const role of contactRoles) {
    const contact = contacts[role];
    if (!contact || contact.isDefault) continue;
    const { name, organisation, email, phone, fax, address, handleId } = contact;
    const privacy = allPrivate ?? contact.privacy;
    const withheld = privacy && others.some((other) => other.handleId === handleId);
    shown[role] = { name, organisation, email, privacy, withheld, ...(!withheld && { phone, fax, address }) };
  }
  return shown;
}
