import type { Audit, Contact, Handle } from "@/sandbox/engine/model";
import { query, type Transaction } from "@/sandbox/engine/transaction";

export const handleColumns = `registrar_id AS "registrarId", id, contact, created_at AS "createdAt", audit,
  valid_from AS "validFrom", valid_to AS "validTo"`;

const isCurrent = "registrar_id = $1 AND id = $2 AND valid_to IS NULL";

export const asContact = (handle: Handle): Contact => ({ ...handle.contact, handleId: handle.id });

export async function loadHandle(tx: Transaction, registrarId: number, id: string): Promise<Handle | undefined> {
  return (await query<Handle>(tx, `SELECT ${handleColumns} FROM handles WHERE ${isCurrent}`, [registrarId, id]))[0];
}

export async function endHandleVersion(tx: Transaction, handle: Handle): Promise<void> {
  await query(tx, `UPDATE handles SET valid_to = $3 WHERE ${isCurrent}`, [handle.registrarId, handle.id, tx.now]);
}

export async function addHandleVersion(
  tx: Transaction,
  handle: Pick<Handle, "registrarId" | "id" | "contact" | "createdAt">,
  audit: Audit,
): Promise<Handle> {
  await query(
    tx,
    "INSERT INTO handles (registrar_id, id, contact, created_at, audit, valid_from) VALUES ($1, $2, $3, $4, $5, $6)",
    [handle.registrarId, handle.id, handle.contact, handle.createdAt, audit, tx.now],
  );
  return { ...handle, audit, validFrom: tx.now, validTo: null };
}
