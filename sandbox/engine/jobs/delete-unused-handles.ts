import { addDays } from "@/lib/platform/calendar";
import { readParameter } from "@/sandbox/engine/parameters/store";
import { registrarContacts } from "@/sandbox/engine/registrars/update-registrar";
import { query, type Transaction } from "@/sandbox/engine/transaction";

/** Deletes each handle that has been neither changed nor on a domain for the Unused Handle Period. Gives how many. */
export async function deleteUnusedHandles(tx: Transaction): Promise<number> {
  const since = addDays(tx.now, -(await readParameter(tx, "Unused Handle Period")));
  const onAccounts = [...tx.registrars.values()].flatMap((registrar) =>
    registrarContacts.flatMap((kind) =>
      registrar[kind].handleId ? `${registrar.id} ${registrar[kind].handleId}` : [],
    ),
  );
  const deleted = await query(
    tx,
    `WITH used AS (
       SELECT registrar_id, unnest(handle_ids) AS id FROM domains WHERE valid_to IS NULL OR valid_to > $2
     )
     UPDATE handles SET valid_to = $1
     WHERE valid_to IS NULL AND valid_from <= $2 AND registrar_id || ' ' || id <> ALL ($3::text[])
       AND NOT EXISTS (SELECT FROM used WHERE used.registrar_id = handles.registrar_id AND used.id = handles.id)
     RETURNING version`,
    [tx.now, since, onAccounts],
  );
  return deleted.length;
}
