import { isDeepStrictEqual } from "node:util";
import { nextVersion, saveDomains } from "@/sandbox/engine/domains/store";
import { postNotice } from "@/sandbox/engine/messages/notices";
import type { Audit, Domain, ServerStatus } from "@/sandbox/engine/model";
import type { Scope } from "@/sandbox/engine/scope";
import { endTransfer } from "./move-domain";
import { isMoving } from "./standing";

export interface StatusChange {
  add: ServerStatus[];
  remove: ServerStatus[];
  /** For those that are added. */
  reason?: string;
}

async function save(tx: Scope, domain: Domain, endsTransfer: boolean): Promise<void> {
  const { transfer } = domain;
  if (endsTransfer && transfer && isMoving(domain))
    await endTransfer(tx, { ...domain, transfer }, "cancelled-by-registry");
  else await saveDomains(tx, [{ domain }]);
}

/** RFC 5731 does not let a waiting transfer stand beside a ban on transfers, so the ban ends it. */
export async function changeServerStatuses(
  tx: Scope,
  audit: Audit,
  before: Domain,
  change: StatusChange,
): Promise<Domain> {
  const { add, remove, reason = "" } = change;
  const kept = Object.entries(before.serverStatuses).filter(([status]) => !remove.some((each) => each === status));
  const serverStatuses: Domain["serverStatuses"] = Object.fromEntries(kept);
  for (const status of add) serverStatuses[status] = reason;
  if (isDeepStrictEqual(serverStatuses, before.serverStatuses)) return before;
  const domain = { ...nextVersion(tx, before, audit), serverStatuses };
  await save(tx, domain, "serverTransferProhibited" in serverStatuses);
  const held = Object.keys(serverStatuses).join(", ") || "none";
  await postNotice(tx, domain.registrarId, `Domain ${domain.name} has had its server statuses changed to: ${held}.`);
  return domain;
}

/** Locking also ends a transfer that is waiting. */
export async function setRegistryLock(tx: Scope, audit: Audit, before: Domain, locked: boolean): Promise<void> {
  if (locked === (before.lockedAt !== null)) return;
  const domain = { ...nextVersion(tx, before, audit), lockedAt: locked ? tx.now : null };
  await save(tx, domain, true);
  const text = `Domain ${domain.name} has been ${locked ? "locked" : "unlocked"} by the registry.`;
  await postNotice(tx, domain.registrarId, text);
}
