import { mergeDetails } from "@/sandbox/engine/contacts/check-contact";
import type { Audit, Contact, Registrar, RegistrarDetails } from "@/sandbox/engine/model";
import { Refusal } from "@/sandbox/engine/refusal";
import { RegistryRefusal } from "@/sandbox/engine/registry-refusal";
import { keyedHash, type Transaction } from "@/sandbox/engine/transaction";
import { checkSecondLevels } from "./check-second-levels";
import { findRegistrars, saveRegistrar } from "./store";
import type { registrarContacts, RegistrarChange } from "./update-registrar";

export async function createRegistrar(
  tx: Transaction,
  audit: Audit,
  id: number,
  given: RegistrarChange,
): Promise<Registrar> {
  // Not tx.registrars, which leaves out the other protocols' accounts.
  if ((await findRegistrars(tx, { id })).length > 0) throw new RegistryRefusal("registrar-taken", id, "RegistrarId");
  const required = (field: "name" | "accountRef"): string => {
    const value = given[field]?.trim();
    if (!value) throw new Refusal("missing-field", { field });
    return value;
  };
  const contact = (kind: (typeof registrarContacts)[number]): Contact => {
    if (given[kind]?.handleId) throw new RegistryRefusal("handle-on-new-registrar", given[kind].handleId);
    return mergeDetails(kind, {}, given[kind] ?? {});
  };
  const details: RegistrarDetails = {
    name: required("name"),
    accountRef: required("accountRef"),
    url: given.url || undefined,
    publicContact: contact("publicContact"),
    registryContact: contact("registryContact"),
    defaultTechnical: contact("defaultTechnical"),
    publicKeys: given.publicKeys ?? [],
    allowedSecondLevels: checkSecondLevels(tx, given.allowedSecondLevels ?? []),
    roles: [...new Set(given.roles)].sort(),
    passwordHash: given.password === undefined ? undefined : keyedHash(tx, given.password),
  };
  return saveRegistrar(tx, id, details, audit);
}
