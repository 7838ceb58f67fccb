import type { Audit, Registrar, RegistrarDetails, Version } from "@/sandbox/engine/model";
import { Conditions, type DateRange } from "@/sandbox/engine/queries/conditions";
import { Refusal } from "@/sandbox/engine/refusal";
import { query, type Transaction } from "@/sandbox/engine/transaction";

/** The registry's own account, in whose name the jobs run. */
export const REGISTRY_ID = 1;

interface RegistrarFilter {
  id?: number;
  name?: string;
  /** Gives every version that was in force in this time, and not just the current one. */
  history?: DateRange;
}

export async function findRegistrars(tx: Pick<Transaction, "client">, filter: RegistrarFilter): Promise<Registrar[]> {
  const where = new Conditions();
  where.add(
    where.equals("id", filter.id),
    where.like("details->>'name'", filter.name),
    filter.history ? where.inForce("registrars", filter.history) : "valid_to IS NULL",
  );
  const rows = await query<Version & { id: number; details: RegistrarDetails }>(
    tx,
    `SELECT id, details, audit, valid_from AS "validFrom", valid_to AS "validTo"
     FROM registrars WHERE ${where.sql} ORDER BY id, version`,
    where.values,
  );
  return rows.map(({ details, ...row }) => ({ ...details, ...row }));
}

export async function loadRegistrars(tx: Pick<Transaction, "client">): Promise<Map<number, Registrar>> {
  return new Map((await findRegistrars(tx, {})).map((registrar) => [registrar.id, registrar]));
}

export function registrarOf(tx: Transaction, id: number): Registrar {
  const registrar = tx.registrars.get(id);
  if (!registrar) throw new Error(`Registrar ${id} has no account.`);
  return registrar;
}

export async function saveRegistrar(
  tx: Transaction,
  id: number,
  details: RegistrarDetails,
  audit: Audit,
): Promise<Registrar> {
  const registrar = { ...details, id, audit, validFrom: tx.now, validTo: null };
  await query(tx, "UPDATE registrars SET valid_to = $2 WHERE id = $1 AND valid_to IS NULL", [id, tx.now]);
  await query(
    tx,
    `INSERT INTO registrars (id, details, audit, valid_from)
     VALUES ($1, $2::jsonb - '{id,audit,validFrom,validTo}'::text[], $3, $4)`,
    [id, details, audit, tx.now],
  );
  tx.registrars.set(id, registrar);
  return registrar;
}

export const isRegistry = (registrar: Registrar): boolean => registrar.roles.includes("Registry");

export function requireRole(registrar: Registrar, role: string): void {
  if (!registrar.roles.includes(role)) throw new Refusal("missing-role", { value: role });
}
