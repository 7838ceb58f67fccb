import { addMonths } from "@/lib/platform/calendar";
import { parseName } from "@/sandbox/engine/domains/names";
import { loadDomain, nextVersion, saveDomains } from "@/sandbox/engine/domains/store";
import { postMessages } from "@/sandbox/engine/messages/store";
import type { Actor, DomainOutcome } from "@/sandbox/engine/model";
import { invalidField } from "@/sandbox/engine/refusal";
import { isRegistry } from "@/sandbox/engine/registrars/store";
import { RegistryRefusal } from "@/sandbox/engine/registry-refusal";
import type { Transaction } from "@/sandbox/engine/transaction";

/** Moves the date that a domain is paid until, and bills nothing. */
export async function adjustExpiry(
  tx: Transaction,
  { registrar, audit }: Actor,
  given: string,
  expiresAt: Date,
): Promise<DomainOutcome> {
  const { name, zone } = parseName(tx, given);
  const before = await loadDomain(tx, name);
  if (!before) throw invalidField(given, "domainName");
  const isManager = before.registrarId === registrar.id;
  if (!isManager && !isRegistry(registrar)) throw new RegistryRefusal("not-the-manager", name);
  if (expiresAt <= tx.now) throw new RegistryRefusal("expiry-in-past", name);
  if (expiresAt > addMonths(tx.now, zone.maxTermMonths))
    throw new RegistryRefusal("expiry-too-far", zone.maxTermMonths);

  const outcomes = [{ domain: { ...nextVersion(tx, before, audit), expiresAt }, before }] as const;
  await saveDomains(tx, outcomes);
  if (!isManager) {
    const body = { kind: "domains-changed" as const, outcomes: [...outcomes] };
    await postMessages(tx, [{ recipientId: before.registrarId, audit, body }]);
  }
  return outcomes[0];
}
