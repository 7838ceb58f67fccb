import { asContact, loadHandle } from "@/sandbox/engine/handles/store";
import type { Contact, ContactChange } from "@/sandbox/engine/model";
import { Refusal } from "@/sandbox/engine/refusal";
import type { Transaction } from "@/sandbox/engine/transaction";
import { hasDetails, mergeDetails } from "./check-contact";

/** Points a contact at one of the registrar's handles, or gives it details of its own. */
export async function changeContact(
  tx: Transaction,
  registrarId: number,
  label: string,
  before: Contact,
  change: ContactChange,
): Promise<Contact> {
  if (!change.handleId) {
    // Somebody newly named takes nothing over from a handle.
    return mergeDetails(label, before.handleId && change.name !== undefined ? {} : before, change);
  }
  if (hasDetails(change)) throw new Refusal("handle-with-details", { field: label });
  const handle = await loadHandle(tx, registrarId, change.handleId);
  if (!handle) throw new Refusal("no-such-handle", { value: change.handleId });
  return asContact(handle);
}
