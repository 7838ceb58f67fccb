import { invalidField } from "@/sandbox/engine/refusal";
import { RegistryRefusal } from "@/sandbox/engine/registry-refusal";
import { query, type Transaction } from "@/sandbox/engine/transaction";
import { nzUnderSrs } from "@/sandbox/engine/zones";

const MAX_MONTHLY_CENTS = 1_000_000;

/** For one name for one month. The first has no date. */
interface Price {
  cents: number;
  effectiveAt: Date | null;
}

/** Oldest first. */
export async function listPrices(tx: Transaction): Promise<Price[]> {
  const set = await query<Price>(tx, `SELECT cents, effective_at AS "effectiveAt" FROM prices ORDER BY effective_at`);
  return [{ cents: nzUnderSrs.monthlyCents, effectiveAt: null }, ...set];
}

/** It replaces a price with the same date. */
export async function setPrice(tx: Transaction, cents: number, effectiveAt: Date): Promise<void> {
  if (cents < 0 || cents > MAX_MONTHLY_CENTS) throw invalidField((cents / 100).toFixed(2), "amount");
  if (effectiveAt < tx.now) throw new RegistryRefusal("price-in-past", effectiveAt.toISOString());
  await query(
    tx,
    "INSERT INTO prices (effective_at, cents) VALUES ($1, $2) ON CONFLICT (effective_at) DO UPDATE SET cents = $2",
    [effectiveAt, cents],
  );
}
