import { z } from "zod";
import { type Actor, audit } from "@/lib/platform/audit";
import type { Change } from "@/lib/platform/change";
import { toJson, type Transaction } from "@/lib/platform/database";
import { lock } from "@/lib/platform/locks";
import type { Platform } from "@/lib/platform/platform";
import { Problem } from "@/lib/platform/problem";
import type { Portal } from "@/lib/registry/operations/portal";
import type { ZonePolicy } from "@/lib/registry/zone-policy";
import { policyChanges } from "./describe-policy";
import { basePolicy, type StoredZone, storedZones } from "./served-zones";

/** What came of asking a registry for a zone's rules. */
export type PolicyReading = { policy: ZonePolicy | undefined } | { failure: string };

type Refresh = { state: "read"; changes: Change[] } | { state: "unpublished" } | { state: "failed"; failure: string };

export const zoneInput = z.object({ zone: z.string("Choose a zone.").max(253, "Choose a zone.") });

export async function requireZone(db: Transaction, name: string): Promise<StoredZone> {
  const zone = (await storedZones(db)).find((stored) => stored.name === name);
  if (!zone) throw new Problem(`No connection serves .${name}.`, { field: "zone" });
  return zone;
}

export async function asReading(read: () => Promise<ZonePolicy | undefined>): Promise<PolicyReading> {
  try {
    return { policy: await read() };
  } catch (error) {
    if (error instanceof Problem) return { failure: error.message };
    throw error;
  }
}

/** The last good rules stay unless there are new ones. What changed goes to the audit log, which is their history. */
export async function storeReading(tx: Transaction, name: string, reading: PolicyReading, at: Date): Promise<Refresh> {
  await lock(tx, "zone", name);
  const zone = await requireZone(tx, name);
  const where = { name };
  const policy = "policy" in reading ? reading.policy : undefined;
  if (!policy) {
    const withdrawn = zone.published && "The registry no longer publishes this zone’s rules.";
    const failure = "failure" in reading ? reading.failure : withdrawn;
    await tx.zone.update({ where, data: { readFailure: failure, readAt: failure ? undefined : at } });
    return failure ? { state: "failed", failure } : { state: "unpublished" };
  }

  const published = { ...policy, zone: name };
  const before = basePolicy(zone);
  const changes = before ? policyChanges(before, published) : [];
  await tx.zone.update({ where, data: { published: toJson(published), readAt: at, readFailure: null } });
  if (!zone.published || changes.length > 0) {
    const summary = `${zone.published ? "Changed" : "Published"} the rules of .${name}`;
    const actor = { id: null, name: "The registry" };
    await audit(tx, { at, actor, event: "zone.publish", subject: `zone:${name}`, summary, changes });
  }
  return { state: "read", changes };
}

async function store({ db, clock }: Platform, zone: string, reading: PolicyReading): Promise<Refresh> {
  const at = await clock.now();
  return db.$transaction((tx) => storeReading(tx, zone, reading, at));
}

/** A registry that does not answer is its finding, not its failure. */
async function refreshZonePolicy(portal: Portal, zone: string, evenIfHeldOff = false): Promise<Refresh> {
  const { connectionId } = await requireZone(portal.db, zone);
  return store(
    portal,
    zone,
    await asReading(async () => (await portal.registries.get(connectionId, { evenIfHeldOff })).readPolicy(zone)),
  );
}

export function refreshZone(portal: Portal, _actor: Actor, { zone }: z.output<typeof zoneInput>): Promise<Refresh> {
  return refreshZonePolicy(portal, zone, true);
}

/** The routine, for every connection or `only` one. */
export async function refreshZonePolicies(portal: Portal, signal: AbortSignal, only?: string): Promise<void> {
  for (const { name, connectionId } of await storedZones(portal.db)) {
    if (!signal.aborted && (!only || connectionId === only)) await refreshZonePolicy(portal, name);
  }
}
