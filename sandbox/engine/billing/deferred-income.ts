import { NZ_TIME_ZONE } from "@/lib/platform/calendar";
import type { Charge, Registrar } from "@/sandbox/engine/model";
import { isRegistry } from "@/sandbox/engine/registrars/store";
import { query, type Transaction } from "@/sandbox/engine/transaction";
import { chargeColumns } from "./find-charges";

/** Each is a year times twelve, plus a month from 1 to 12. */
export interface IncomeMonths {
  /** The last month whose charges count. */
  base: number;
  income: number;
}

interface DeferredIncome {
  registrarId: number;
  cents: number;
  count: number;
}

const monthOf = (column: string): string =>
  `(extract(year FROM ${column} AT TIME ZONE $1) * 12 + extract(month FROM ${column} AT TIME ZONE $1))::int`;

// A charge earns a share in each month of its term, from the month that its period starts in.
const earning = `charges, LATERAL (SELECT $3 - ${monthOf("period_start")} AS nth, greatest(abs(months), 1) AS span) term
  WHERE ${monthOf("charged_at")} <= $2 AND nth >= 0 AND nth < span AND registrar_id = ANY ($4)`;

// The difference of two running totals, so that the shares add up to the cent.
const share = "cents::bigint * (nth + 1) / span - cents::bigint * nth / span";

function valuesOf(tx: Transaction, registrar: Registrar, { base, income }: IncomeMonths): unknown[] {
  return [NZ_TIME_ZONE, base, income, isRegistry(registrar) ? [...tx.registrars.keys()] : [registrar.id]];
}

export function sumDeferredIncome(
  tx: Transaction,
  registrar: Registrar,
  months: IncomeMonths,
): Promise<DeferredIncome[]> {
  return query(
    tx,
    `SELECT registrar_id AS "registrarId", sum(${share})::float8 AS cents, count(*)::int AS count
     FROM ${earning} GROUP BY registrar_id ORDER BY registrar_id`,
    valuesOf(tx, registrar, months),
  );
}

/** The whole of each charge that earns something in the month, newest first. */
export function findEarningCharges(tx: Transaction, registrar: Registrar, months: IncomeMonths): Promise<Charge[]> {
  return query(
    tx,
    `SELECT ${chargeColumns} FROM ${earning} ORDER BY charged_at DESC, id DESC`,
    valuesOf(tx, registrar, months),
  );
}
