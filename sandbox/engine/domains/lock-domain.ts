import { asContact, loadHandle } from "@/sandbox/engine/handles/store";
import { contactRoles, type Domain } from "@/sandbox/engine/model";
import type { Transaction } from "@/sandbox/engine/transaction";

export const lockDomain = (tx: Transaction, domain: Domain): Domain => ({
  ...domain,
  lockedAt: domain.lockedAt ?? tx.now,
});

/** Brings in the changes that its handles had while it was locked. */
export async function unlockDomain(tx: Transaction, before: Domain): Promise<Domain> {
  const domain = { ...before, lockedAt: null };
  for (const role of contactRoles) {
    const id = before[role]?.handleId;
    const handle = id === undefined ? undefined : await loadHandle(tx, before.registrarId, id);
    if (handle) domain[role] = asContact(handle);
  }
  return domain;
}
