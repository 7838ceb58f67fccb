import { mergeDetails } from "@/sandbox/engine/contacts/check-contact";
import type { Actor, Contact, Handle } from "@/sandbox/engine/model";
import { invalidField, Refusal } from "@/sandbox/engine/refusal";
import { query, type Transaction } from "@/sandbox/engine/transaction";
import { addHandleVersion, loadHandle } from "./store";

const RESERVED_PREFIX = "nzrs_auto";

export async function createHandle(tx: Transaction, actor: Actor, id: string, details: Contact): Promise<Handle> {
  if (!/^[\w.-][\w. -]{1,14}[\w.-]$/.test(id) || id.toLowerCase().startsWith(RESERVED_PREFIX)) {
    throw invalidField(id, "handleId");
  }
  if (await loadHandle(tx, actor.registrar.id, id)) throw new Refusal("handle-taken", { value: id });
  return add(tx, actor, id, details);
}

/** A handle that the registry names itself. */
export async function createAutomaticHandle(tx: Transaction, actor: Actor, details: Contact): Promise<Handle> {
  const [next] = await query<{ number: string }>(tx, "SELECT nextval('automatic_handle_numbers') AS number");
  return add(tx, actor, `${RESERVED_PREFIX}_${next?.number}`, details);
}

function add(tx: Transaction, actor: Actor, id: string, details: Contact): Promise<Handle> {
  const contact = mergeDetails("handle", {}, details);
  return addHandleVersion(tx, { registrarId: actor.registrar.id, id, contact, createdAt: tx.now }, actor.audit);
}
