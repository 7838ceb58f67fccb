// Names that a registry prices by themselves. None is bought unless a person has agreed to the registry's fee.
import { z } from "zod";
import { formatCents } from "@/lib/platform/money";
import { Problem } from "@/lib/platform/problem";
import type { Fee } from "@/lib/registry/model";
import { requireName } from "@/lib/registry/names/require-name";
import type { Portal } from "@/lib/registry/operations/portal";
import { unlessSlow } from "@/lib/registry/patience";
import type { Purchase } from "@/lib/registry/registry";
import { type ServedZone, servedZones } from "@/lib/registry/zones/served-zones";

const CURRENCY = "NZD";

/** The registry's fee without GST, as it was shown and agreed to. */
export const premiumCents = z.int().positive().optional();

/** A premium fee, null for a name at the usual price, and undefined when the registry could not say. */
type Premium = Fee | null | undefined;

export function agreedFee(cents: number | undefined): Fee | undefined {
  return cents === undefined ? undefined : { cents, currency: CURRENCY, premium: true };
}

export function whyUnbillable({ currency }: Fee): string | undefined {
  if (currency === CURRENCY) return undefined;
  return `The registry prices this premium name in ${currency}, and Rehita bills only in ${CURRENCY}, so it cannot be bought here.`;
}

/** The fees of those of the names that are premium. Names outside these zones are passed over. */
export async function readPremiums(
  { db, registries }: Portal,
  names: string[],
  purchaseIn: (zone: ServedZone) => Purchase | undefined,
): Promise<Map<string, Fee>> {
  const premiums = new Map<string, Fee>();
  for (const zone of await servedZones(db)) {
    const some = names.filter((name) => name.endsWith(`.${zone.policy.zone}`));
    const purchase = zone.policy.can.quoteFees && some.length > 0 && purchaseIn(zone);
    if (!purchase) continue;
    const fees = await (await registries.get(zone.connectionId)).readFees(some, purchase);
    for (const [name, fee] of fees) if (fee.premium) premiums.set(name, fee);
  }
  return premiums;
}

/** Call it before the transaction. With no answer a write can still be queued, since the registry refuses a premium without its fee. */
export async function lookUpPremium(portal: Portal, typed: string, purchase: Purchase): Promise<Premium> {
  try {
    const { name, policy } = await requireName(portal.db, typed);
    return policy.can.quoteFees
      ? ((await unlessSlow(readPremiums(portal, [name], () => purchase))).get(name) ?? null)
      : null;
  } catch (error) {
    if (error instanceof Problem) return undefined;
    throw error;
  }
}

/** Throws unless what was agreed to is what the registry asks now. */
export function requireAgreed(premium: Premium, agreedCents: number | undefined): void {
  if (premium === undefined) return;
  const unbillable = premium && whyUnbillable(premium);
  if (unbillable) throw new Problem(unbillable);
  if (premium?.cents === agreedCents) return;
  if (premium && agreedCents === undefined) {
    throw new Problem(
      `This is a premium name, and the registry’s fee of ${formatCents(premium.cents)} has not been agreed to.`,
      { field: "premiumCents" },
    );
  }
  const now = premium ? `is now ${formatCents(premium.cents)}` : "is no longer a premium one";
  throw new Problem(`The registry’s fee for this name ${now}. Nothing was bought: reload the page to see the price.`);
}
