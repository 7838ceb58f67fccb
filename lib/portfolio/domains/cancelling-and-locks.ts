// A lock against cancelling and a choice to cancel at expiry cannot both hold, whichever comes first.
import type { Domain, Transaction } from "@/lib/platform/database";
import { Problem } from "@/lib/platform/problem";
import type { ClientLock } from "@/lib/registry/model";
import { openOn, writeIfReadable } from "@/lib/registry/operations/journal";
import type { ZonePolicy } from "@/lib/registry/zone-policy";
import { whyBanned } from "./client-locks";
import { type Bannable, isWhollyLocked } from "./registry-bans";

/** Elsewhere the registry ends the name by itself, which no lock of ours prevents. */
const weMustCancel = ({ atExpiry }: ZonePolicy): boolean => atExpiry === "renews";

type Ending = Bannable & Pick<Domain, "unicodeName" | "clientLocks">;

/** Why a domain cannot be set to cancel at expiry, if it cannot. */
export function whyNotCancelAtExpiry(domain: Ending, policy: ZonePolicy): string | undefined {
  if (policy.atExpiry === "lapses" && !isWhollyLocked(domain)) return undefined;
  // A waiting transfer is decided within days, so it is no bar.
  const lasting = { ...domain, transferWaiting: false, clientLocks: weMustCancel(policy) ? domain.clientLocks : [] };
  return whyBanned(lasting, "delete", domain.unicodeName);
}

export function requireCancellableAtExpiry(domain: Domain, policy: ZonePolicy, field?: string): void {
  const ban = whyNotCancelAtExpiry(domain, policy);
  if (ban) throw new Problem(`It cannot be set to cancel at expiry. ${ban}`, { field });
}

export async function requireNoLockComing(db: Transaction, domain: Domain, policy: ZonePolicy): Promise<void> {
  if (!weMustCancel(policy)) return;
  const open = await db.operation.findMany({ where: openOn(`domain:${domain.name}`) });
  if (
    open
      .map(writeIfReadable)
      .some((write) => write?.type === "updateDomain" && write.changes.clientLocks?.includes("delete"))
  ) {
    throw new Problem(
      `A lock against cancelling ${domain.unicodeName} is on its way to the registry, and would stop this.`,
    );
  }
}

/** A lock that is on already may stay, so that the others can still be changed. */
export function requireLockable(
  domain: Pick<Domain, "unicodeName" | "atExpiry" | "clientLocks">,
  policy: ZonePolicy,
  locks: ClientLock[] = [],
): void {
  const isNew = locks.includes("delete") && !domain.clientLocks.includes("delete");
  if (!isNew || domain.atExpiry !== "cancel" || !weMustCancel(policy)) return;
  throw new Problem(
    `${domain.unicodeName} is set to cancel at expiry, which a lock against cancelling would stop. Set it to renew first.`,
    { field: "clientLocks" },
  );
}
