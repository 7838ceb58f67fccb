import type { ClientLock, Fault } from "@/lib/registry/model";
import { lockNames } from "./describe-domain";

/** What each lock stops, as the end of "It cannot be…". */
export const lockBans: Record<ClientLock, string> = {
  transfer: "moved to another registrar",
  update: "edited or given a new code",
  delete: "cancelled",
  renew: "renewed",
};

export const CLIENT_LOCKED = "CLIENT_LOCKED";

interface Lockable {
  clientLocks?: string[];
  transferWaiting?: boolean;
}

/** Why the registry would refuse what `lock` stops. With no lock named, only a waiting transfer stands in the way. */
export function whyBanned(domain: Lockable, lock: ClientLock | undefined, subject = "It"): string | undefined {
  if (domain.transferWaiting) {
    return `${subject} cannot be changed while another registrar’s request for it waits. Approve or reject that first.`;
  }
  if (!lock || !domain.clientLocks?.includes(lock)) return undefined;
  return `${subject} cannot be ${lockBans[lock]} while its ${lockNames[lock].toLowerCase()} is on. Lift the lock first.`;
}

/** For a precheck, which may find a lock that the cache did not have. */
export function banOn(found: Lockable, lock: ClientLock | undefined): Fault | undefined {
  const message = whyBanned(found, lock);
  return message === undefined ? undefined : { id: CLIENT_LOCKED, message };
}
