import { OUR_IDS, select } from "./records";
import type { Rig } from "./rig";

/** Does to the two databases what the faults that the soak looks for would have done, to show that the judge sees it. */
export async function spoilRecords({ registry, env }: Rig): Promise<void> {
  const [forgotten, extended] = await select<{ name: string }>(
    registry.databaseUrl,
    `SELECT name FROM domains WHERE valid_to IS NULL AND cancelled_at IS NULL AND registrar_id = ANY ($1)
     ORDER BY registrar_id DESC, name LIMIT 2`,
    [OUR_IDS],
  );
  if (!forgotten || !extended) throw new Error("The run left too few domains to spoil. Give it more writes.");
  await select(registry.databaseUrl, "DELETE FROM domains WHERE name = $1", [forgotten.name]);
  await select(
    registry.databaseUrl,
    `WITH longer AS (UPDATE domains SET expires_at = expires_at + '1 year' WHERE name = $1 AND valid_to IS NULL RETURNING *)
     INSERT INTO charges (registrar_id, tenure, domain_name, kind, months, cents, period_start, period_end, charged_at, confirms_at)
     SELECT registrar_id, tenure, name, 'renew', 12, 1800, expires_at - interval '1 year', expires_at, valid_from, valid_from
     FROM longer`,
    [extended.name],
  );
  await select(
    env.DATABASE_URL,
    `UPDATE "Operation" SET state = 'review' WHERE position = (SELECT max(position) FROM "Operation")`,
  );
}
