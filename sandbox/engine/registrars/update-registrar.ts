import { changeContact } from "@/sandbox/engine/contacts/change-contact";
import type { Actor, Contact, ContactChange, Registrar, RegistrarDetails } from "@/sandbox/engine/model";
import { Refusal } from "@/sandbox/engine/refusal";
import { keyedHash, type Transaction } from "@/sandbox/engine/transaction";
import { registrarOf, requireRole, saveRegistrar } from "./store";

export const registrarContacts = ["publicContact", "registryContact", "defaultTechnical"] as const;
type ContactKind = (typeof registrarContacts)[number];

const setByRegistry = ["name", "accountRef", "publicKeys", "allowedSecondLevels", "roles"] as const;

export type RegistrarChange = Partial<
  Pick<RegistrarDetails, (typeof setByRegistry)[number] | "url"> & Record<ContactKind, ContactChange>
> & { password?: string };

export async function updateRegistrar(tx: Transaction, actor: Actor, change: RegistrarChange): Promise<Registrar> {
  const before = actor.registrar;
  const sender = registrarOf(tx, actor.audit.registrarId);

  requireRole(sender, "UpdateRegistrar");
  if (setByRegistry.some((field) => change[field] !== undefined)) requireRole(sender, "Registry");
  if (change.name?.trim() === "") throw new Refusal("missing-field", { field: "name" });
  const contact = async (kind: ContactKind): Promise<Contact> =>
    change[kind] ? changeContact(tx, before.id, kind, before[kind], change[kind]) : before[kind];

  const details: RegistrarDetails = {
    name: change.name ?? before.name,
    accountRef: change.accountRef ?? before.accountRef,
    url: (change.url ?? before.url) || undefined,
    publicContact: await contact("publicContact"),
    registryContact: await contact("registryContact"),
    defaultTechnical: await contact("defaultTechnical"),
    publicKeys: change.publicKeys ?? before.publicKeys,
    allowedSecondLevels: change.allowedSecondLevels ?? before.allowedSecondLevels,
    roles: change.roles ?? before.roles,
    passwordHash: change.password === undefined ? before.passwordHash : keyedHash(tx, change.password),
  };
  return saveRegistrar(tx, before.id, details, actor.audit);
}
