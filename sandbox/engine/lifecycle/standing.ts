import { storedName } from "@/sandbox/engine/domains/names";
import { loadDomain } from "@/sandbox/engine/domains/store";
import type { Actor, Domain, ServerStatus } from "@/sandbox/engine/model";
import { Refusal } from "@/sandbox/engine/refusal";
import type { Scope } from "@/sandbox/engine/scope";

export async function requireRegistered(tx: Scope, given: string): Promise<Domain> {
  const domain = await loadDomain(tx, storedName(tx, given));
  if (!domain || !tx.registrars.has(domain.registrarId)) throw new Refusal("no-such-domain", { value: given });
  return domain;
}

export async function requireOwnDomain(tx: Scope, { registrar }: Actor, given: string): Promise<Domain> {
  const domain = await requireRegistered(tx, given);
  if (domain.registrarId !== registrar.id) throw new Refusal("not-the-sponsor", { value: domain.name });
  return domain;
}

export const isMoving = (domain: Domain): boolean => domain.transfer?.state === "pending";

export function requireNoBan({ serverStatuses }: Domain, status: ServerStatus): void {
  if (status in serverStatuses) throw new Refusal("status-prohibits", { value: status });
}

/** Refuses a domain that is locked by the registry, cancelled, or in the middle of a transfer. */
export function requireAtRest(domain: Domain): void {
  if (domain.lockedAt) throw new Refusal("domain-locked", { value: domain.name });
  if (domain.cancelledAt) throw new Refusal("status-prohibits", { value: "pendingDelete" });
  if (isMoving(domain)) throw new Refusal("status-prohibits", { value: "pendingTransfer" });
}
