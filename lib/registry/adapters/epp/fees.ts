import { readDollars } from "@/lib/platform/money";
import type { Fee } from "@/lib/registry/model";
import type * as epp from "@/lib/registry/protocols/epp";
import type { Purchase } from "@/lib/registry/registry";
import { readName } from "./from-wire";

const commands = { registration: "create", renewal: "renew", transfer: "transfer", restoration: "restore" } as const;

export function periodOf(months: number): epp.Period {
  return months % 12 === 0 ? { value: months / 12, unit: "years" } : { value: months, unit: "months" };
}

export function askFee({ kind, termMonths }: Purchase): epp.Draft<epp.FeeCheck> {
  const period = termMonths && kind !== "restoration" ? periodOf(termMonths) : undefined;
  return { commands: [{ command: commands[kind], period }] };
}

/** A name is left out if it has no price, or one in fractions of a cent. */
export function readFees(prices: epp.Prices | undefined): Map<string, Fee> {
  const fees = new Map<string, Fee>();
  for (const {
    name,
    available,
    currency = prices?.currency,
    class: kind,
    commands: [quote],
  } of prices?.results ?? []) {
    if (!available || !currency || !quote?.fees.length) continue;
    const cents = quote.fees.reduce((sum, { amount }) => sum + (readDollars(amount.replace("+", "")) ?? NaN), 0);
    const premium = kind ? kind.toLowerCase() !== "standard" : quote.standard === false;
    if (!Number.isNaN(cents)) fees.set(readName(name), { cents, currency, premium });
  }
  return fees;
}

export function agreeTo(fee: Fee | undefined): epp.Draft<epp.FeeAgreement> | undefined {
  return fee && { currency: fee.currency, fees: [{ amount: (fee.cents / 100).toFixed(2) }] };
}
