import { type DomainChange, updateDomains } from "@/sandbox/engine/domains/update-domains";
import { REGISTRY_ID } from "@/sandbox/engine/registrars/store";
import type { Transaction } from "@/sandbox/engine/transaction";
import { actAs, requireDomain } from "./act-as";

/** The registry's own change to a domain, which its registrar learns of from a message. */
export async function changeAsRegistry(
  tx: Transaction,
  given: string,
  change: Omit<DomainChange, "names">,
  auditText: string,
): Promise<{ name: string }> {
  const { name } = await requireDomain(tx, given);
  await updateDomains(tx, actAs(tx, REGISTRY_ID, auditText), { ...change, names: [name] });
  return { name };
}
