import type { Actor } from "@/sandbox/engine/model";
import type { PostalForm } from "@/sandbox/engine/policies/object-rules";
import { Refusal } from "@/sandbox/engine/refusal";
import type { Scope } from "@/sandbox/engine/scope";
import { query, type Transaction } from "@/sandbox/engine/transaction";

export interface PostalDetails {
  form: PostalForm;
  name: string;
  organisation?: string;
  address: { streets: string[]; city: string; province?: string; postcode?: string; country: string };
}

export interface Phone {
  number: string;
  extension?: string;
}

export interface ContactCard {
  postal: PostalDetails[];
  phone?: Phone;
  fax?: Phone;
  email: string;
  /** Sealed. It is shown to its registrar, and authorises nothing. */
  password: string;
}

interface DetailsOf {
  contact: ContactCard;
  host: { addresses: string[] };
}

type ObjectKind = keyof DetailsOf;

export interface RegistryObject<Kind extends ObjectKind = ObjectKind> {
  kind: Kind;
  /** A contact's id, or a host's name. */
  name: string;
  serial: number;
  registrarId: number;
  details: DetailsOf[Kind];
  statuses: string[];
  /** The domain that a host lies under. */
  parent: string | null;
  /** When it goes, if no domain uses it then. */
  purgeAt: Date | null;
  creatorId: number;
  createdAt: Date;
  updaterId: number | null;
  updatedAt: Date | null;
}

const columns = `kind, name, serial, registrar_id AS "registrarId", details, statuses, parent, purge_at AS "purgeAt",
  creator_id AS "creatorId", created_at AS "createdAt", updater_id AS "updaterId", updated_at AS "updatedAt"`;

export function loadObjects<Kind extends ObjectKind>(
  tx: Scope,
  kind: Kind,
  where: string,
  value: unknown,
): Promise<RegistryObject<Kind>[]> {
  const sql = `SELECT ${columns} FROM objects WHERE ${where} AND protocol = $2 AND kind = $3 ORDER BY name`;
  return query(tx, sql, [value, tx.protocol, kind]);
}

export async function loadObject<Kind extends ObjectKind>(
  tx: Scope,
  kind: Kind,
  name: string,
): Promise<RegistryObject<Kind> | undefined> {
  return (await loadObjects(tx, kind, "name = $1", name))[0];
}

export async function requireObject<Kind extends ObjectKind>(
  tx: Scope,
  kind: Kind,
  name: string,
): Promise<RegistryObject<Kind>> {
  const object = await loadObject(tx, kind, name);
  if (!object) throw new Refusal(kind === "host" ? "no-such-host" : "no-such-contact", { value: name });
  return object;
}

export async function requireOwnObject<Kind extends ObjectKind>(
  tx: Scope,
  registrarId: number,
  kind: Kind,
  name: string,
): Promise<RegistryObject<Kind>> {
  const object = await requireObject(tx, kind, name);
  if (object.registrarId !== registrarId) throw new Refusal("not-the-sponsor", { value: name });
  return object;
}

export async function nextSerial(tx: Transaction): Promise<number> {
  const [next] = await query<{ serial: string }>(tx, "SELECT nextval('object_serials') AS serial");
  return Number(next?.serial);
}

export async function addObject<Kind extends ObjectKind>(
  tx: Scope,
  registrarId: number,
  given: Pick<RegistryObject<Kind>, "kind" | "name" | "details"> & Partial<RegistryObject<Kind>>,
): Promise<RegistryObject<Kind>> {
  const object = {
    ...{ registrarId, statuses: [], parent: null, purgeAt: null },
    ...{ creatorId: registrarId, createdAt: tx.now, updaterId: null, updatedAt: null },
    ...given,
    serial: given.serial ?? (await nextSerial(tx)),
  };
  await query(
    tx,
    `INSERT INTO objects (protocol, kind, name, serial, registrar_id, details, statuses, parent, purge_at, creator_id, created_at)
     VALUES ($1, $2, $3, $4, $5, $6, '{}', $7, $8, $5, $9)`,
    [
      tx.protocol,
      object.kind,
      object.name,
      object.serial,
      registrarId,
      object.details,
      object.parent,
      object.purgeAt,
      tx.now,
    ],
  );
  return object;
}

export async function saveObject(tx: Scope, { registrar }: Actor, object: RegistryObject): Promise<void> {
  await query(
    tx,
    `UPDATE objects SET name = $2, details = $3, statuses = $4, parent = $5, purge_at = $6, updater_id = $7, updated_at = $8
     WHERE serial = $1`,
    [object.serial, object.name, object.details, object.statuses, object.parent, object.purgeAt, registrar.id, tx.now],
  );
}

export async function removeObject(tx: Transaction, { serial }: RegistryObject): Promise<void> {
  await query(tx, "DELETE FROM objects WHERE serial = $1", [serial]);
}
