import type { Transaction } from "@/lib/platform/database";
import { spellList } from "@/lib/platform/spell-count";
import { servedZones } from "@/lib/registry/zones/served-zones";

/** A registry that can hold handles. */
export interface HandleHome {
  connectionId: string;
  /** Its first zone, which stands for it. */
  zone: string;
  /** Such as ".nz and .example". */
  label: string;
  hasPrivacy: boolean;
  /** It holds no organisation beside a name. */
  oneName: boolean;
  /** Otherwise the registry gives a new handle its id. */
  takesIds: boolean;
}

export async function listHandleHomes(db: Transaction): Promise<HandleHome[]> {
  const zones = await servedZones(db);
  return zones.flatMap((served) => {
    const { connectionId, policy } = served;
    const alike = zones.filter((zone) => zone.connectionId === connectionId);
    if (alike[0] !== served) return [];
    const label = spellList(alike.map((zone) => `.${zone.policy.zone}`));
    return [
      {
        connectionId,
        zone: policy.zone,
        label,
        hasPrivacy: policy.privacy === "contact",
        oneName: policy.contacts.oneName ?? false,
        takesIds: !policy.contacts.registryGivesIds,
      },
    ];
  });
}
