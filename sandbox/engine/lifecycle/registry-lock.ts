import { nextVersion, saveDomains } from "@/sandbox/engine/domains/store";
import { postNotice } from "@/sandbox/engine/messages/notices";
import type { Audit, Domain } from "@/sandbox/engine/model";
import type { Scope } from "@/sandbox/engine/scope";
import { endTransfer } from "./move-domain";
import { isMoving } from "./standing";

/** Locking also ends a transfer that is waiting. */
export async function setRegistryLock(tx: Scope, audit: Audit, before: Domain, locked: boolean): Promise<void> {
  if (locked === (before.lockedAt !== null)) return;
  const domain = { ...nextVersion(tx, before, audit), lockedAt: locked ? tx.now : null };
  const { transfer } = domain;
  if (transfer && isMoving(domain)) await endTransfer(tx, { ...domain, transfer }, "cancelled-by-registry");
  else await saveDomains(tx, [{ domain }]);
  const text = `Domain ${domain.name} has been ${locked ? "locked" : "unlocked"} by the registry.`;
  await postNotice(tx, domain.registrarId, text);
}
