// What the registry has done to a name, in plain words.
import { spellList } from "@/lib/platform/spell-count";
import { type ClientLock, clientLocks, type PendingAction, type RegistryBan, registryBans } from "@/lib/registry/model";
import type { ZonePolicy } from "@/lib/registry/zone-policy";

/** A registry's record, a Whois or a row of the cache. */
export interface Bannable {
  lockedAt?: Date | string | null;
  registryBans?: string[];
}

export const banWords: Record<RegistryBan, { name: string; stops: string }> = {
  hold: { name: "On hold", stops: "It is kept out of the DNS, so its website and email do not work." },
  transfer: { name: "No transfer", stops: "It cannot move to another registrar, even with the right code." },
  update: { name: "No edits", stops: "Its contacts, name servers, locks and code cannot be changed." },
  delete: { name: "No cancelling", stops: "It cannot be cancelled, now or at its expiry." },
  renew: { name: "No renewal", stops: "We cannot renew it." },
};

export const pendingWords: Record<PendingAction, string> = {
  create: "registration",
  update: "edit",
  renew: "renewal",
};

/** A record from before bans were read has only the date of its lock, which stopped all that a registrar can do. */
export function bansOf({ lockedAt, registryBans: held = [] }: Bannable): RegistryBan[] {
  const all = lockedAt && !held.includes("update") ? [...held, ...clientLocks] : held;
  return registryBans.filter((ban) => all.includes(ban));
}

export function isBanned(domain: Bannable, ban: RegistryBan): boolean {
  return bansOf(domain).includes(ban);
}

export function isWhollyLocked(domain: Bannable): boolean {
  return clientLocks.every((lock) => isBanned(domain, lock));
}

/** Our own setting is overruled by the registry's hold. */
export function isDelegated(domain: Bannable & { delegated: boolean }): boolean {
  return domain.delegated && !isBanned(domain, "hold");
}

/** What a list of changes calls them. */
export const BANS_FIELD = "Registry’s restrictions";

export function describeBans(domain: Bannable): string | undefined {
  const names = bansOf(domain).map((ban) => banWords[ban].name);
  return names.join(", ") || undefined;
}

const done: Record<ClientLock, string> = {
  transfer: "transferred",
  update: "edited",
  delete: "cancelled",
  renew: "renewed",
};

/** All of it in a sentence or two, for a mail or a message. */
export function explainBans(domain: Bannable): string[] {
  const stopped = clientLocks.filter((lock) => isBanned(domain, lock)).map((lock) => done[lock]);
  return [
    ...(isBanned(domain, "hold") ? [`The registry has put it on hold. ${banWords.hold.stops}`] : []),
    ...(stopped.length > 0 ? [`The registry does not let it be ${spellList(stopped).replace(" and ", " or ")}.`] : []),
  ];
}

export function whomToAsk({ zone, askAboutBans }: ZonePolicy): string {
  return askAboutBans ?? `the .${zone} registry`;
}

/** Why what was chosen for a domain's expiry may not happen. Holders read it too. */
export function expiryHitch(
  domain: Bannable & { atExpiry: string; status?: string },
  policy: Pick<ZonePolicy, "atExpiry">,
): string | undefined {
  if (domain.status === "cancelled") return undefined;
  if (domain.atExpiry === "cancel") {
    const stopped = isBanned(domain, "delete") && policy.atExpiry !== "lapses";
    return stopped ? "It is set to cancel at expiry, which cannot happen until the registry allows it." : undefined;
  }
  // Such a registry renews a locked name by itself.
  if (!isBanned(domain, "renew") || policy.atExpiry === "followsTerm") return undefined;
  return policy.atExpiry === "lapses"
    ? "It will lapse at its expiry, unless the registry allows its renewal before then."
    : "The registry has stopped us from renewing it, so whether it renews at its expiry is up to the registry.";
}
