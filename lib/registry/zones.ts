import type { Transaction } from "@/lib/platform/database";
import { irsPolicy } from "./epp/irs-policy";
import { nzPolicy } from "./srs/nz-policy";
import type { ZonePolicy } from "./zone-policy";

export interface ServedZone {
  connectionId: string;
  policy: ZonePolicy;
}

const policies: Record<string, ZonePolicy[]> = { srs: [nzPolicy], epp: [irsPolicy] };

export function policyFor(protocol: string, zone: string): ZonePolicy | undefined {
  return policies[protocol]?.find((policy) => policy.zone === zone);
}

/** The zones that we have a connection for. */
export async function servedZones(db: Transaction): Promise<ServedZone[]> {
  const zones = await db.$queryRaw<{ name: string; connectionId: string; protocol: string }[]>`
    SELECT z.name, z."connectionId", c.protocol
    FROM "Zone" z JOIN "Connection" c ON c.id = z."connectionId" ORDER BY z.name`;
  return zones.flatMap(({ name, connectionId, protocol }) => {
    const policy = policyFor(protocol, name);
    return policy ? [{ connectionId, policy }] : [];
  });
}
