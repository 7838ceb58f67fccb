import type { ClientLock, Fault } from "@/lib/registry/model";
import { lockNames } from "./describe-domain";
import { type Bannable, isBanned, isWhollyLocked } from "./registry-bans";

/** What each lock stops, as the end of "It cannot be…". */
export const lockBans: Record<ClientLock, string> = {
  transfer: "moved to another registrar",
  update: "edited or given a new code",
  delete: "cancelled",
  renew: "renewed",
};

export const CLIENT_LOCKED = "CLIENT_LOCKED";

const BANNED_BY_REGISTRY = "DOMAIN_LOCKED";

interface Lockable extends Bannable {
  clientLocks?: string[];
  transferWaiting?: boolean;
}

/**
 * Why the registry would refuse what `lock` stops: its own ban, a waiting transfer, or our lock.
 * With no lock named, only what stops everything stands in the way.
 */
export function whyBanned(domain: Lockable, lock: ClientLock | undefined, subject = "It"): string | undefined {
  const named = subject === "It" ? "it" : subject;
  if (isWhollyLocked(domain)) return `The registry has locked ${named}, and only the registry can unlock it.`;
  if (lock && isBanned(domain, lock)) {
    return `The registry has locked ${named} against being ${lockBans[lock]}, and only the registry can lift that.`;
  }
  if (domain.transferWaiting) {
    return `${subject} cannot be changed while another registrar’s request for it waits. Approve or reject that first.`;
  }
  if (!lock || !domain.clientLocks?.includes(lock)) return undefined;
  return `${subject} cannot be ${lockBans[lock]} while its ${lockNames[lock].toLowerCase()} is on. Lift the lock first.`;
}

/** For a precheck, which may find a lock that the cache did not have. */
export function banOn(found: Lockable, lock: ClientLock | undefined): Fault | undefined {
  const message = whyBanned(found, lock);
  if (message === undefined) return undefined;
  return { id: isWhollyLocked(found) || (lock && isBanned(found, lock)) ? BANNED_BY_REGISTRY : CLIENT_LOCKED, message };
}
