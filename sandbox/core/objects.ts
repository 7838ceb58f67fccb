// Any registrar may see and use a contact or a host. Only the one that made it may change it, even after a transfer.
import { type Payload, writeDate } from "@/lib/registry/protocols/core";
import { query, type Transaction } from "@/sandbox/engine/transaction";
import { handleOf } from "./accounts";
import { badValue, CoreRefusal } from "./refusal";
import type { Handler, Request } from "./request";

const MAX_VALUE_LENGTH = 255;

export type Values = Record<string, string[]>;

interface SharedObject {
  handle: string;
  registrarId: number;
  fields: Values;
  createdAt: Date;
  updatedAt: Date;
}

const kinds = {
  contact: { prefix: "COCO-", error: "noSuchContact" },
  host: { prefix: "COHO-", error: "noSuchHost" },
} as const;
type Kind = keyof typeof kinds;

export async function requireObject(tx: Transaction, kind: Kind, given = ""): Promise<SharedObject> {
  const { prefix, error } = kinds[kind];
  const [object] = await query<SharedObject>(
    tx,
    `SELECT handle, registrar_id AS "registrarId", fields, created_at AS "createdAt", updated_at AS "updatedAt"
     FROM core_objects WHERE handle = upper($1)`,
    [given],
  );
  if (!object?.handle.startsWith(prefix)) throw new CoreRefusal(error, `There is no ${kind} ${given}.`);
  return object;
}

async function requireManaged({ tx, payload, account }: Request, kind: Kind): Promise<SharedObject> {
  const object = await requireObject(tx, kind, payload.get("handle"));
  if (object.registrarId === account.id) return object;
  throw new CoreRefusal("notManager", `${object.handle} is managed by ${handleOf(tx, object.registrarId)}.`);
}

/** A key that is given replaces all of its values, and an empty one removes them. */
export function merge(before: Values, payload: Payload, keys: readonly string[]): Values {
  const merged = Object.entries({ ...before, ...payload.pick(keys) }).map(([key, values]) => {
    if (values.some((value) => value.length > MAX_VALUE_LENGTH || value.includes("\n"))) {
      throw badValue(key, `must be one line, of up to ${MAX_VALUE_LENGTH} characters`);
    }
    return [key, values.filter(Boolean)] as const;
  });
  return Object.fromEntries(merged.filter(([, values]) => values.length > 0));
}

async function isReferenced(tx: Transaction, handle: string): Promise<boolean> {
  const references = await query(
    tx,
    `SELECT FROM core_domains c JOIN domains d ON d.name = c.name AND d.valid_to IS NULL
       WHERE c.handles @> ARRAY[$1] AND (d.origin ->> 'serial')::int = c.serial
     UNION ALL SELECT FROM core_objects WHERE fields -> 'contact' ->> 0 = $1
     UNION ALL SELECT FROM core_registrars WHERE officers @> jsonb_build_array(jsonb_build_object('contact', $1::text))
     LIMIT 1`,
    [handle],
  );
  return references.length > 0;
}

/** The four requests for a kind of object. `check` gets the whole result of a change, and gives what to store. */
export function handlersFor(
  kind: Kind,
  keys: readonly string[],
  check: (tx: Transaction, fields: Values) => Promise<Values> | Values,
): Record<"create" | "inquire" | "modify" | "delete", Handler> {
  return {
    async create({ tx, payload, account }) {
      const fields = await check(tx, merge({}, payload, keys));
      const sql =
        "INSERT INTO core_objects VALUES ($1::text || nextval('core_handle_numbers'), $2, $3, $4, $4) RETURNING handle";
      return { ...(await query<{ handle: string }>(tx, sql, [kinds[kind].prefix, account.id, fields, tx.now]))[0] };
    },
    async inquire({ tx, payload }) {
      const { handle, registrarId, fields, createdAt, updatedAt } = await requireObject(
        tx,
        kind,
        payload.get("handle"),
      );
      const manager = handleOf(tx, registrarId);
      return {
        handle,
        ...fields,
        "managing-registrar-id": manager,
        created: writeDate(createdAt),
        "created-by": manager,
        "last-modified": writeDate(updatedAt),
        "last-modified-by": manager,
      };
    },
    async modify(request) {
      const { tx, payload } = request;
      const { handle, fields } = await requireManaged(request, kind);
      const values = [handle, await check(tx, merge(fields, payload, keys)), tx.now];
      await query(tx, "UPDATE core_objects SET fields = $2, updated_at = $3 WHERE handle = $1", values);
      return {};
    },
    async delete(request) {
      const { handle } = await requireManaged(request, kind);
      if (await isReferenced(request.tx, handle))
        throw new CoreRefusal("referenced", `Another object refers to ${handle}.`);
      await query(request.tx, "DELETE FROM core_objects WHERE handle = $1", [handle]);
      return {};
    },
  };
}
