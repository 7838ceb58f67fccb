import { loadDomainsUsing } from "@/sandbox/engine/domains/store";
import type { Actor } from "@/sandbox/engine/model";
import { Refusal } from "@/sandbox/engine/refusal";
import { registrarContacts } from "@/sandbox/engine/registrars/update-registrar";
import type { Transaction } from "@/sandbox/engine/transaction";
import { endHandleVersion, loadHandle } from "./store";

export async function deleteHandle(tx: Transaction, { registrar }: Actor, id: string): Promise<void> {
  const handle = await loadHandle(tx, registrar.id, id);
  if (!handle) throw new Refusal("no-such-handle", { value: id });
  const inUse =
    registrarContacts.some((kind) => registrar[kind].handleId === id) ||
    (await loadDomainsUsing(tx, registrar.id, id, 1)).length > 0;
  if (inUse) throw new Refusal("handle-in-use", { value: id });
  await endHandleVersion(tx, handle);
}
