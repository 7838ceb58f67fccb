import { query, type Transaction } from "@/sandbox/engine/transaction";
import type { Zone } from "@/sandbox/engine/zones";
import { type RuleName, ruleNamed, rules } from "./rules";

export interface Parameter {
  name: string;
  value: string;
  auditText: string | null;
  changedAt: Date;
}

const DEFAULTS_SET_AT = new Date("2002-01-01T00:00:00+13:00");

/** Those that the registry acts on, and then any that it only keeps. */
export async function listParameters(tx: Transaction): Promise<Parameter[]> {
  const defaults = Object.entries(rules).map(([name, { byDefault }]): Parameter => ({
    ...{ name, value: String(byDefault) },
    ...{ auditText: "The default", changedAt: DEFAULTS_SET_AT },
  }));
  const stored = await query<Parameter>(
    tx,
    `SELECT name, value, audit_text AS "auditText", changed_at AS "changedAt" FROM parameters ORDER BY name`,
  );
  return [...new Map([...defaults, ...stored].map((parameter) => [parameter.name, parameter])).values()];
}

export async function readParameter(tx: Transaction, name: RuleName): Promise<number> {
  const [row] = await query<{ value: string }>(tx, "SELECT value FROM parameters WHERE name = $1", [name]);
  return row ? Number(row.value) : rules[name].byDefault;
}

/** Lays the parameters, and the price in force, over the zones that the SRS serves. */
export async function applyParameters(
  tx: Pick<Transaction, "client" | "now">,
  zones: readonly Zone[],
): Promise<Zone[]> {
  if (!zones.some(({ protocol }) => protocol === "srs")) return [...zones];
  const rows = await query<{ name: string | null; value: string }>(
    tx,
    `SELECT name, value FROM parameters
     UNION ALL (SELECT NULL, cents::text FROM prices WHERE effective_at <= $1 ORDER BY effective_at DESC LIMIT 1)`,
    [tx.now],
  );
  const apply = (zone: Zone, { name, value }: (typeof rows)[number]): Zone => ({
    ...zone,
    ...(name === null ? { monthlyCents: Number(value) } : ruleNamed(name)?.set?.(Number(value), zone)),
  });
  return zones.map((zone) => (zone.protocol === "srs" ? rows.reduce(apply, zone) : zone));
}
