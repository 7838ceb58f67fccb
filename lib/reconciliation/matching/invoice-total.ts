import { z } from "zod";
import { readGstRate } from "@/lib/accounts/billing/prices";
import { type Actor, audit } from "@/lib/platform/audit";
import type { InvoiceTotal, Transaction } from "@/lib/platform/database";
import { lock } from "@/lib/platform/locks";
import { formatCents, readDollars, shareOf } from "@/lib/platform/money";
import type { Platform } from "@/lib/platform/platform";
import { Problem } from "@/lib/platform/problem";
import { requireUnchanged, versionFields } from "@/lib/platform/stale-edit";
import { type Period, periodInput, periodKey, requireLedger, requireOpen, spellPeriod } from "./period";

const MAX_CENTS = 2_000_000_000;

/** A blank total takes away the one that was entered. */
export const invoiceTotalInput = z.object({
  period: periodInput,
  total: z.string().max(40),
  withGst: z.boolean(),
  ...versionFields,
});

export interface Comparison extends Pick<InvoiceTotal, "cents" | "withGst"> {
  /** The registry's lines, with GST if the invoice's total has it. */
  expectedCents: number;
  /** The invoice's total less that. */
  differenceCents: number;
}

export function compareTotal(
  { cents, withGst }: Pick<InvoiceTotal, "cents" | "withGst">,
  registryCents: number,
  gstBasisPoints: number,
): Comparison {
  const rate = withGst ? gstBasisPoints : 0;
  const roundedDown = registryCents + shareOf(registryCents, rate);
  // We drop an exact half cent, and the registry is free to round it up.
  const isHalf = (Math.abs(registryCents) * rate) % 10_000 === 5_000;
  const expectedCents = isHalf && cents === roundedDown + Math.sign(registryCents) ? cents : roundedDown;
  return { cents, withGst, expectedCents, differenceCents: cents - expectedCents };
}

/** Undefined until a total is entered. GST is at the rate of `at`. */
export async function readComparer(
  db: Transaction,
  period: Period,
  at: Date,
): Promise<((registryCents: number) => Comparison) | undefined> {
  const total = await db.invoiceTotal.findFirst({
    where: { connectionId: period.connectionId, period: periodKey(period) },
  });
  const rate = (await readGstRate(db, at)) ?? 0;
  return total ? (registryCents) => compareTotal(total, registryCents, rate) : undefined;
}

function spellTotal(total: Pick<InvoiceTotal, "cents" | "withGst"> | null): string | null {
  return total && `${formatCents(total.cents)} ${total.withGst ? "with" : "without"} GST`;
}

export function readInvoiceTotal(typed: string): number | null {
  const cents = typed.trim() === "" ? null : readDollars(typed);
  if (cents === undefined || Math.abs(cents ?? 0) > MAX_CENTS) {
    throw new Problem("Give the total in dollars and cents, such as 1,234.50, up to $20,000,000.", { field: "total" });
  }
  return cents;
}

export async function enterInvoiceTotal(
  { db, clock }: Platform,
  actor: Actor,
  { period, total, withGst, was, anyway }: z.output<typeof invoiceTotalInput>,
): Promise<void> {
  const cents = readInvoiceTotal(total);
  const { connectionId } = await requireLedger(db, period.connectionId);
  const at = await clock.now();
  await db.$transaction(async (tx) => {
    await lock(tx, "ledger", connectionId);
    if (period.month) await requireOpen(tx, connectionId, period.month);
    const where = { connectionId, period: periodKey(period) };
    const entered = cents === null ? null : { ...where, cents, withGst };
    const [before, after] = [spellTotal(await tx.invoiceTotal.findFirst({ where })), spellTotal(entered)];
    if (before === after) return;
    if (was && !anyway) {
      const shown = readInvoiceTotal(String(was.total ?? ""));
      const opened = spellTotal(shown === null ? null : { cents: shown, withGst: was.withGst === true });
      const theirs = opened === before ? [] : [{ field: "Invoice total", before: opened, after: before }];
      await requireUnchanged(tx, `connection:${connectionId}`, theirs);
    }
    await tx.invoiceTotal.deleteMany({ where });
    if (entered) await tx.invoiceTotal.create({ data: entered });
    await audit(tx, {
      at,
      actor,
      event: "billing.invoiceTotal",
      subject: `connection:${connectionId}`,
      summary: `${entered ? "Entered" : "Removed"} the registry’s invoice total: ${spellPeriod(period)}`,
      changes: [{ field: "Invoice total", before, after }],
    });
  });
}
