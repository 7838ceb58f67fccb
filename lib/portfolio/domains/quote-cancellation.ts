import type { Domain } from "@/lib/platform/database";
import { billMovesOf } from "@/lib/portfolio/expiry/bill-moves";
import { findHostUsers, type HostUsers } from "@/lib/portfolio/hosts/find-host-users";
import type { BilledPeriod } from "@/lib/registry/messages";
import type { Portal } from "@/lib/registry/operations/portal";
import { unlessSlow } from "@/lib/registry/patience";
import { isRegistryUnavailable } from "@/lib/registry/registry";
import { cacheDomains } from "./cache-domains";
import { type CancellationPreview, previewOne, readRecentRenewals } from "./preview-cancellation";
import { requireChangeable, requireDomain } from "./require-domain";
import { priceCatchUp } from "./restore-domain";

export interface CancellationQuote extends CancellationPreview {
  name: string;
  customerId: string | null;
  /** What uncancelling would cost, with GST, as the expiry that it is left with has passed. */
  undoCents?: number;
  /** Our other domains that depend on its hosts. */
  hostUsers: HostUsers[];
  /** False when the registry could not be asked, so that this rests on what it last said. */
  isFresh: boolean;
}

async function askRegistry(portal: Portal, domain: Domain, now: Date): Promise<Map<string, BilledPeriod[]>> {
  const { name, connectionId } = domain;
  const askedAt = portal.clock.real();
  const found = await (await portal.registries.get(connectionId)).readDomains([name]);
  await cacheDomains(portal.db, connectionId, [...found.values()], { askedAt });
  // A renewal that this read has just found would be charged in a moment, and change the refund.
  await billMovesOf(portal, [domain.id]);
  return readRecentRenewals(portal, [name], now);
}

/** What cancelling one domain now would do, by what the registry holds now. */
export async function quoteCancellation(portal: Portal, typed: string): Promise<CancellationQuote> {
  const { db } = portal;
  const now = await portal.clock.now();
  const billed = await unlessSlow(askRegistry(portal, (await requireDomain(db, typed)).domain, now)).catch(
    (error: unknown) => {
      if (!isRegistryUnavailable(error)) throw error;
      return undefined;
    },
  );
  const { domain, policy } = await requireChangeable(db, typed);
  const preview = await previewOne(db, domain, now, billed);
  const cancelled = { ...domain, expiresAt: preview.expiresAt };
  const catchUp = preview.freesName ? undefined : (await priceCatchUp(portal, cancelled, policy)).catchUp;
  return {
    ...preview,
    name: domain.name,
    customerId: domain.customerId,
    undoCents: catchUp?.price?.totalCents,
    hostUsers: await findHostUsers(db, [domain.name]),
    isFresh: billed !== undefined,
  };
}
