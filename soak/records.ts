import { withConnection } from "@/lib/platform/postgres/connect";
import { accounts } from "@/sandbox/setup/accounts";
import { eppAccounts } from "@/sandbox/setup/epp-accounts";
import type { Rig } from "./rig";

/** A domain as the registry held it, between one change and the next. */
export interface Version {
  name: string;
  /** It changes at a registration and at a transfer. */
  tenure: string;
  isOurs: boolean;
  expiresAt: Date;
  hosts: string[];
  isCancelled: boolean;
  isCurrent: boolean;
}

export interface CachedDomain {
  name: string;
  status: string;
  expiresAt: Date;
  hosts: string[];
}

/** Both sides, read straight from their tables, so that none of the portal's code can colour the verdict. */
export interface Records {
  /** Oldest first. */
  versions: Version[];
  /** What the registry has billed us for each domain, and what its customer has been charged, less credits. */
  billed: { name: string; months: number; cents: number }[];
  charged: { name: string; months: number }[];
  cache: CachedDomain[];
  openOperations: { summary: string; state: string }[];
}

export const OUR_IDS = [accounts.registrar.id, eppAccounts.registrar.id];

export function select<Row extends object>(url: string, sql: string, values: unknown[] = []): Promise<Row[]> {
  return withConnection(url, async (client) => (await client.query<Row>(sql, values)).rows);
}

const hostsIn = (column: string): string =>
  `ARRAY(SELECT each->>'host' FROM jsonb_array_elements(${column}) each ORDER BY 1)`;

export function readOpenOperations({ env }: Rig): Promise<Records["openOperations"]> {
  return select(env.DATABASE_URL, `SELECT summary, state FROM "Operation" WHERE state NOT IN ('done', 'refused')`);
}

export async function readRecords(rig: Rig): Promise<Records> {
  const [theirs, ours] = [rig.registry.databaseUrl, rig.env.DATABASE_URL];
  return {
    versions: await select(
      theirs,
      `SELECT name, tenure, registrar_id = ANY ($1) AS "isOurs", expires_at AS "expiresAt", ${hostsIn("name_servers")} AS hosts,
         cancelled_at IS NOT NULL AS "isCancelled", valid_to IS NULL AS "isCurrent"
       FROM domains ORDER BY version`,
      [OUR_IDS],
    ),
    billed: await select(
      theirs,
      `SELECT domain_name AS name, sum(months)::int AS months, sum(cents)::int AS cents
       FROM charges WHERE registrar_id = ANY ($1) GROUP BY 1`,
      [OUR_IDS],
    ),
    charged: await select(
      ours,
      `SELECT d.name, sum(c."termMonths")::int AS months FROM "Charge" c JOIN "Domain" d ON d.id = c."domainId" GROUP BY 1`,
    ),
    cache: await select(ours, `SELECT name, status, "expiresAt", ${hostsIn('"nameServers"')} AS hosts FROM "Domain"`),
    openOperations: await readOpenOperations(rig),
  };
}
