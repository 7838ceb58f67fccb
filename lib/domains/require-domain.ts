import { z } from "zod";
import type { Domain, Transaction } from "@/lib/platform/database";
import { Problem } from "@/lib/platform/problem";
import type { ClientLock } from "@/lib/registry/model";
import type { ZonePolicy } from "@/lib/registry/zone-policy";
import { servedZones } from "@/lib/registry/zones";
import { whyBanned } from "./client-locks";
import { type DomainName, readDomainName, readNewName } from "./domain-name";

export const typedName = z.string("Enter a domain name.").max(2_000, "This is far too long for a name.");

export interface ServedName extends DomainName {
  connectionId: string;
}

export interface HeldDomain {
  domain: Domain;
  policy: ZonePolicy;
}

export function isHeld(domain: Pick<Domain, "status"> | null | undefined): boolean {
  return domain?.status === "active" || domain?.status === "cancelled";
}

/** A name in a zone that we serve, in any spelling. */
export function requireName(db: Transaction, typed: string, field = "name"): Promise<ServedName> {
  return requireServed(db, typed, field, readDomainName);
}

/** One that its zone's rules also allow to be registered. */
export function requireNewName(db: Transaction, typed: string): Promise<ServedName> {
  return requireServed(db, typed, "name", readNewName);
}

async function requireServed(
  db: Transaction,
  typed: string,
  field: string,
  reader: typeof readDomainName,
): Promise<ServedName> {
  const zones = await servedZones(db);
  const read = reader(
    typed,
    zones.map(({ policy }) => policy),
  );
  if ("reason" in read) {
    throw new Problem(read.suggestion ? `${read.reason} Did you mean ${read.suggestion}?` : read.reason, { field });
  }
  const zone = zones.find(({ policy }) => policy === read.policy);
  if (!zone) throw new Error(`No connection serves ${read.name}`);
  return { ...read, connectionId: zone.connectionId };
}

/** A domain that is with us, active or cancelled. */
export async function requireDomain(db: Transaction, typed: string): Promise<HeldDomain> {
  const { name, unicodeName, policy } = await requireName(db, typed);
  const domain = await db.domain.findUnique({ where: { name } });
  if (!domain || !isHeld(domain)) throw new Problem(`${unicodeName} is not with us.`, { field: "name" });
  return { domain, policy };
}

/** A domain that the registry will let us change, in the way that `lock` would forbid. */
export async function requireChangeable(db: Transaction, typed: string, lock?: ClientLock): Promise<HeldDomain> {
  const held = await requireDomain(db, typed);
  const { unicodeName, status, lockedAt } = held.domain;
  if (lockedAt) throw new Problem(`The registry has locked ${unicodeName}, and only the registry can unlock it.`);
  if (status === "cancelled") throw new Problem(`${unicodeName} is cancelled. Uncancel it first.`);
  const ban = whyBanned(held.domain, lock, unicodeName);
  if (ban) throw new Problem(ban);
  return held;
}
