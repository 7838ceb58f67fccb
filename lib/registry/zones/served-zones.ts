import type { z } from "zod";
import type { Transaction, Zone } from "@/lib/platform/database";
import { corePolicy } from "@/lib/registry/adapters/core/core-policy";
import { gtldTemplate } from "@/lib/registry/adapters/epp/gtld-template";
import { eppAbilities, irsPolicy } from "@/lib/registry/adapters/epp/irs-policy";
import { nzPolicy } from "@/lib/registry/adapters/srs/nz-policy";
import { type PolicyOverrides, storedOverrides } from "@/lib/registry/overridable";
import { overridesInForce, withOverrides } from "@/lib/registry/overrides";
import { type Abilities, storedPolicy, type ZonePolicy } from "@/lib/registry/zone-policy";

export interface ServedZone {
  connectionId: string;
  policy: ZonePolicy;
}

/** A zone's row, with its connection's protocol. */
export interface StoredZone {
  name: string;
  connectionId: string;
  protocol: string;
  published: z.output<typeof storedPolicy> | null;
  overrides: PolicyOverrides;
  readAt: Date | null;
  readFailure: string | null;
}

const policies: Record<string, ZonePolicy[]> = { srs: [nzPolicy], epp: [irsPolicy], core: [corePolicy] };

/** The built-in rules. */
export function policyFor(protocol: string, zone: string): ZonePolicy | undefined {
  return policies[protocol]?.find((policy) => policy.zone === zone);
}

/** What a zone can start from when its rules are neither built in nor published. */
export function templateFor(protocol: string, zone: string): ZonePolicy | undefined {
  return protocol === "epp" ? gtldTemplate(zone) : undefined;
}

/** These keep no reply under a write's id, so a write is settled by how its object stands. */
export const protocolsWithoutReplay: readonly string[] = ["epp"];

/** The SRS cut its billing months in New Zealand. IRS cuts them in UTC, as other registries do. */
export function usualBillingTimeZone(protocol: string): string {
  return protocol === "srs" ? "Pacific/Auckland" : "UTC";
}

/** Requests a second. An SRS allows 15, each with many actions. Over EPP a write is several commands. */
export function usualPace(protocol: string): number {
  return protocol === "srs" ? 15 : 200;
}

/** What InternetNZ charges without GST, as far as its pages say. Another zone's price is not guessed at. */
export function usualWholesale(protocol: string, zone: string): { termMonths: number; cents: number } | undefined {
  if (zone !== "nz") return undefined;
  return protocol === "srs" ? { termMonths: 1, cents: 150 } : { termMonths: 12, cents: 2_200 };
}

/** .nz comes first, since a bare name is looked for in the first zone. */
export async function storedZones(db: Transaction): Promise<StoredZone[]> {
  const rows = await db.$queryRaw<
    (Omit<StoredZone, "published" | "overrides"> & Pick<Zone, "published" | "overrides">)[]
  >`
    SELECT z.name, z."connectionId", c.protocol, z.published, z.overrides, z."readAt", z."readFailure"
    FROM "Zone" z JOIN "Connection" c ON c.id = z."connectionId" ORDER BY z.name <> 'nz', z.name`;
  return rows.map((row) => ({
    ...row,
    published: storedPolicy.nullable().parse(row.published),
    overrides: storedOverrides.parse(row.overrides),
  }));
}

/** A zone's rules before an admin's overrides. */
export function basePolicy({ name, protocol, published }: StoredZone): ZonePolicy | undefined {
  // Only EPP zones have stored rules.
  if (published) {
    // The length of a postcode is set by EPP's own schema.
    const contacts = { postcodeLength: irsPolicy.contacts.postcodeLength, ...published.contacts };
    return { ...published, contacts, can: { ...eppAbilities, ...published.can } };
  }
  // Any other zone was stored only because an admin chose the template.
  return policyFor(protocol, name) ?? templateFor(protocol, name);
}

function effectivePolicy(zone: StoredZone): ZonePolicy | undefined {
  const base = basePolicy(zone);
  return base && withOverrides(base, overridesInForce(base, zone.overrides));
}

/** The zones that we have a connection for, each with the rules in force. */
export async function servedZones(db: Transaction): Promise<ServedZone[]> {
  return (await storedZones(db)).flatMap((zone) => {
    const policy = effectivePolicy(zone);
    return policy ? [{ connectionId: zone.connectionId, policy }] : [];
  });
}

/** Whether a connection's registry can do something, in each zone that it serves. */
export function connectionCan(zones: ServedZone[], connectionId: string, ability: keyof Abilities): boolean {
  return zones.every((zone) => zone.connectionId !== connectionId || zone.policy.can[ability]);
}

/** The zone that a name, in its xn-- form, is registered in. */
export function zoneOfName(zones: ServedZone[], name: string): ServedZone | undefined {
  return zones
    .filter(({ policy }) => name.endsWith(`.${policy.zone}`))
    .sort((a, b) => b.policy.zone.length - a.policy.zone.length)[0];
}
