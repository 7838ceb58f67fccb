// The registry's own changes to a domain, which its registrar learns of from a message.
import { Problem } from "@/lib/platform/problem";
import { zoneOf } from "@/sandbox/engine/domains/names";
import { updateDomains } from "@/sandbox/engine/domains/update-domains";
import { changeServerStatuses, setRegistryLock, type StatusChange } from "@/sandbox/engine/lifecycle/registry-lock";
import { REGISTRY_ID } from "@/sandbox/engine/registrars/store";
import { scopeTo } from "@/sandbox/engine/scope";
import type { Transaction } from "@/sandbox/engine/transaction";
import { actAs, requireDomain } from "./act-as";

export async function lockAsRegistry(tx: Transaction, given: string, lock: boolean): Promise<{ name: string }> {
  const domain = await requireDomain(tx, given);
  const { name } = domain;
  const registry = actAs(tx, REGISTRY_ID, `${lock ? "Locked" : "Unlocked"} by the registry`);
  if (domain.origin) await setRegistryLock(scopeTo(tx, zoneOf(tx, name).protocol), registry.audit, domain, lock);
  else await updateDomains(tx, registry, { lock, names: [name] });
  return { name };
}

export async function setStatusesAsRegistry(
  tx: Transaction,
  { name: given, ...change }: StatusChange & { name: string },
): Promise<{ name: string; statuses: string[] }> {
  const before = await requireDomain(tx, given);
  const zone = zoneOf(tx, before.name);
  if (zone.protocol !== "epp") {
    throw new Problem(`.${zone.name} is not served over EPP, so it has no such statuses. Lock the domain instead.`);
  }
  const { audit } = actAs(tx, REGISTRY_ID, change.reason);
  const { name, serverStatuses } = await changeServerStatuses(scopeTo(tx, "epp"), audit, before, change);
  return { name, statuses: Object.keys(serverStatuses) };
}

export async function issueCodeAsRegistry(tx: Transaction, given: string): Promise<{ name: string }> {
  const { name, origin } = await requireDomain(tx, given);
  if (origin)
    throw new Problem(`In .${zoneOf(tx, name).name} the registrar makes each code, and the registry sends none.`);
  await updateDomains(tx, actAs(tx, REGISTRY_ID, "New UDAI issued by the registry"), { newCode: true, names: [name] });
  return { name };
}
