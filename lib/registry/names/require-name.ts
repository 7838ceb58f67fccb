import { z } from "zod";
import type { Transaction } from "@/lib/platform/database";
import { Problem } from "@/lib/platform/problem";
import { type ServedZone, servedZones } from "@/lib/registry/zones/served-zones";
import { type DomainName, readDomainName, readNewName } from "./domain-name";

export const typedName = z.string("Enter a domain name.").max(2_000, "This is far too long for a name.");

export interface ServedName extends DomainName {
  connectionId: string;
}

/** A name in a zone that we serve, in any spelling. */
export async function requireName(db: Transaction, typed: string, field = "name"): Promise<ServedName> {
  return requireServed(await servedZones(db), typed, field, readDomainName);
}

/** One that its zone's rules also allow to be registered. */
export async function requireNewName(db: Transaction, typed: string): Promise<ServedName> {
  return requireServed(await servedZones(db), typed, "name", readNewName);
}

export function requireServed(
  zones: ServedZone[],
  typed: string,
  field: string,
  reader: typeof readDomainName,
): ServedName {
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
