import { mergeDetails } from "@/sandbox/engine/contacts/check-contact";
import { loadDomainsUsing, nextVersion, saveDomains } from "@/sandbox/engine/domains/store";
import { withNewCode } from "@/sandbox/engine/domains/transfer-codes";
import type { Actor, Contact, ContactChange, DomainOutcome, Handle } from "@/sandbox/engine/model";
import { Refusal } from "@/sandbox/engine/refusal";
import { saveRegistrar } from "@/sandbox/engine/registrars/store";
import { registrarContacts } from "@/sandbox/engine/registrars/update-registrar";
import type { Transaction } from "@/sandbox/engine/transaction";
import { addHandleVersion, asContact, endHandleVersion, loadHandle } from "./store";

/** The change reaches every domain that uses the handle, cancelled ones too. A locked one waits until it is unlocked. */
export async function updateHandle(
  tx: Transaction,
  actor: Actor,
  id: string,
  change: ContactChange,
): Promise<{ handle: Handle; changed: DomainOutcome[] }> {
  const { registrar, audit } = actor;
  const before = await loadHandle(tx, registrar.id, id);
  if (!before) throw new Refusal("no-such-handle", { value: id });
  const contact = mergeDetails("handle", before.contact, change);

  await endHandleVersion(tx, before);
  const handle = await addHandleVersion(tx, { ...before, contact }, audit);
  const refreshed = <Held extends Contact | null>(held: Held): Contact | Held =>
    held?.handleId === id ? asContact(handle) : held;

  const unlocked = (await loadDomainsUsing(tx, registrar.id, id)).filter((domain) => !domain.lockedAt);
  const changed = unlocked.map((old): DomainOutcome => {
    const domain = {
      ...nextVersion(tx, old, audit),
      registrant: refreshed(old.registrant),
      admin: refreshed(old.admin),
      technical: refreshed(old.technical),
    };
    return domain.registrant.name === old.registrant.name ? { domain } : withNewCode(tx, domain);
  });
  await saveDomains(tx, changed);

  if (registrarContacts.some((kind) => registrar[kind].handleId === id)) {
    const details = { ...registrar };
    for (const kind of registrarContacts) details[kind] = refreshed(registrar[kind]);
    await saveRegistrar(tx, registrar.id, details, audit);
  }
  return { handle, changed };
}
