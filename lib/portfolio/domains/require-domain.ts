import { z } from "zod";
import type { Domain, Transaction } from "@/lib/platform/database";
import { Problem } from "@/lib/platform/problem";
import type { ClientLock } from "@/lib/registry/model";
import { readDomainName } from "@/lib/registry/names/domain-name";
import { requireServed } from "@/lib/registry/names/require-name";
import type { ZonePolicy } from "@/lib/registry/zone-policy";
import { servedZones } from "@/lib/registry/zones/served-zones";
import { whyBanned } from "./client-locks";
import { isWhollyLocked } from "./registry-bans";

interface HeldDomain {
  domain: Domain;
  policy: ZonePolicy;
}

export function isHeld(domain: Pick<Domain, "status"> | null | undefined): boolean {
  return domain?.status === "active" || domain?.status === "cancelled";
}

/** Some domains, read at once. */
interface Holdings {
  /** Those of them that are, or were, with us. */
  found: HeldDomain[];
  /** As `requireDomain`, for one of the names that were asked for. */
  require(typed: string): HeldDomain;
}

export async function readHoldings(db: Transaction, typedNames: string[]): Promise<Holdings> {
  const zones = await servedZones(db);
  const policies = zones.map(({ policy }) => policy);
  const names = typedNames.map((typed) => readDomainName(typed, policies)).filter((read) => "name" in read);
  const rows = await db.domain.findMany({ where: { name: { in: names.map(({ name }) => name) } } });
  const found = names.flatMap(({ name, policy }) => {
    const domain = rows.find((row) => row.name === name);
    return domain ? { domain, policy } : [];
  });
  return {
    found,
    require(typed) {
      const { name, unicodeName } = requireServed(zones, typed, "name", readDomainName);
      const held = found.find(({ domain }) => domain.name === name);
      if (!held || !isHeld(held.domain)) throw new Problem(`${unicodeName} is not with us.`, { field: "name" });
      return held;
    },
  };
}

/** A domain that is with us, active or cancelled. */
export async function requireDomain(db: Transaction, typed: string): Promise<HeldDomain> {
  return (await readHoldings(db, [typed])).require(typed);
}

/** A domain that the registry will let us change, in the way that `lock` would forbid. */
export async function requireChangeable(db: Transaction, typed: string, lock?: ClientLock): Promise<HeldDomain> {
  return ifChangeable(await requireDomain(db, typed), lock);
}

export function ifChangeable(held: HeldDomain, lock?: ClientLock): HeldDomain {
  const { unicodeName, status } = held.domain;
  if (status === "cancelled" && !isWhollyLocked(held.domain))
    throw new Problem(`${unicodeName} is cancelled. Uncancel it first.`);
  const ban = whyBanned(held.domain, lock, unicodeName);
  if (ban) throw new Problem(ban);
  return held;
}

export function requirePrivacyOption({ zone, privacy }: ZonePolicy, field?: string): void {
  if (privacy === "none") throw new Problem(`The .${zone} registry has no privacy option.`, { field });
}

/** For a staff form: whose domain it was when it was quoted. */
export const quotedCustomer = { quotedCustomerId: z.guid().nullish() };

export async function requireQuotedCustomer(
  db: Transaction,
  { name, quotedCustomerId }: { name: string; quotedCustomerId?: string | null },
): Promise<void> {
  if (quotedCustomerId === undefined) return;
  const { id, unicodeName, customerId } = (await requireDomain(db, name)).domain;
  if (customerId === quotedCustomerId) return;
  const customer = await db.customer.findFirst({ where: { domains: { some: { id } } } });
  const moved = customer ? `gone to ${customer.name}` : "lost its customer";
  throw new Problem(`${unicodeName} has ${moved} since you opened this, so nothing was done. Open it again.`);
}
