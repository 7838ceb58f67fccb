import { changeContact } from "@/sandbox/engine/contacts/change-contact";
import type { Actor, Contact, ContactChange, Registrar, RegistrarDetails } from "@/sandbox/engine/model";
import { Refusal } from "@/sandbox/engine/refusal";
import { RegistryRefusal } from "@/sandbox/engine/registry-refusal";
import { keyedHash, query, type Transaction } from "@/sandbox/engine/transaction";
import { checkSecondLevels } from "./check-second-levels";
import { isRegistry, registrarOf, REGISTRY_ID, requireRole, saveRegistrar } from "./store";

export const registrarContacts = ["publicContact", "registryContact", "defaultTechnical"] as const;
type ContactKind = (typeof registrarContacts)[number];

const setByRegistry = ["name", "accountRef", "publicKeys", "allowedSecondLevels", "roles"] as const;

export type RegistrarChange = Partial<
  Pick<RegistrarDetails, (typeof setByRegistry)[number] | "url"> & Record<ContactKind, ContactChange>
> & { password?: string };

export async function updateRegistrar(tx: Transaction, actor: Actor, change: RegistrarChange): Promise<Registrar> {
  const before = actor.registrar;
  const sender = registrarOf(tx, actor.audit.registrarId);

  if (!isRegistry(sender)) requireRole(sender, "UpdateRegistrar");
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
    allowedSecondLevels: change.allowedSecondLevels
      ? checkSecondLevels(tx, change.allowedSecondLevels)
      : before.allowedSecondLevels,
    roles: change.roles ? [...new Set(change.roles)] : before.roles,
    passwordHash: change.password === undefined ? before.passwordHash : keyedHash(tx, change.password),
  };
  await requireStillUsable(tx, before, details);
  return saveRegistrar(tx, before.id, details, actor.audit);
}

/** No change may strand a registrar's domains, or leave the registry unable to undo it. */
async function requireStillUsable(tx: Transaction, before: Registrar, after: RegistrarDetails): Promise<void> {
  const loses = (role: string): boolean => before.roles.includes(role) && !after.roles.includes(role);
  if (before.id === REGISTRY_ID && (loses("Registry") || loses("Connect") || after.publicKeys.length === 0)) {
    throw new RegistryRefusal("registry-shut-out");
  }
  const held = "SELECT FROM domains WHERE registrar_id = $1 AND valid_to IS NULL LIMIT 1";
  if (loses("Registrar") && (await query(tx, held, [before.id])).length > 0) throw new RegistryRefusal("role-in-use");
}
