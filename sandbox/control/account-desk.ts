import { z } from "zod";
import { addDays, addMonths } from "@/lib/platform/calendar";
import { adjustAccount } from "@/sandbox/engine/billing/adjust-account";
import { storedName, zoneOf } from "@/sandbox/engine/domains/names";
import { priceOf } from "@/sandbox/engine/policies/rules";
import { query, type Transaction } from "@/sandbox/engine/transaction";
import { accountIdFor, asciiName, NotFound } from "./act-as";

const instant = z.iso.datetime({ offset: true }).transform((text) => new Date(text));
const name = z.string().regex(/^[^\p{Cc}]{1,255}$/u);

export const adjustmentSchema = z.strictObject({
  name,
  type: z.enum(["credit", "debit"]),
  months: z.int().min(1).max(120),
  at: instant.optional(),
  periodStart: instant.optional(),
  id: z.uuid().optional(),
});

export const misbillingSchema = z.strictObject({
  name,
  periodStart: instant,
  months: z.int().min(1).max(120).optional(),
  cents: z.int32().min(1).optional(),
  at: instant.optional(),
  remove: z.boolean().optional(),
});

/** Credits or debits our registrar, as if it were the day of `at`. */
export async function adjustOurAccount(tx: Transaction, input: z.output<typeof adjustmentSchema>): Promise<object> {
  const { id, type: kind, months, at = tx.now, periodStart = at } = input;
  const name = storedName(tx, asciiName(input.name));
  return adjustAccount(
    { ...tx, now: at },
    {
      ...{ id, kind, months, at, periodStart },
      registrarId: accountIdFor(tx, "registrar", name),
      name,
      periodEnd: addMonths(periodStart, months),
      text: "Adjusted by the registry",
    },
  );
}

/** Spoils the line for a registration or renewal of ours, as a fault in a registry's billing would. */
export async function misbill(tx: Transaction, input: z.output<typeof misbillingSchema>): Promise<object> {
  const name = storedName(tx, asciiName(input.name));
  const where = "registrar_id = $1 AND domain_name = $2 AND period_start = $3 AND kind IN ('create', 'renew')";
  const values = [accountIdFor(tx, "registrar", name), name, input.periodStart];
  if (input.remove) {
    await query(tx, `DELETE FROM charges WHERE ${where}`, values);
    return { name };
  }
  const zone = zoneOf(tx, name);
  const { renewalGraceDays } = zone;
  const { months, cents = months && priceOf(zone, name, months), at } = input;
  const changed = await query(
    tx,
    `UPDATE charges SET months = coalesce($4, months), cents = coalesce($5, cents), charged_at = coalesce($6, charged_at),
       confirms_at = coalesce($7, confirms_at), invoice_id = CASE WHEN $7 IS NULL THEN invoice_id END,
       invoiced_at = CASE WHEN $7 IS NULL THEN invoiced_at END
     WHERE ${where} RETURNING id`,
    [...values, months, cents, at, at && new Date(Math.min(addDays(at, renewalGraceDays).getTime(), tx.now.getTime()))],
  );
  if (changed.length === 0) throw new NotFound(`The account has no line for ${name} whose period starts then.`);
  return { name };
}
