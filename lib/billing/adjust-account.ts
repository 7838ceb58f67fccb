import { z } from "zod";
import { customerId, requireCustomer } from "@/lib/customers/require-customer";
import { requireName } from "@/lib/domains/require-domain";
import { operationKey } from "@/lib/operations/submit";
import { type Actor, audit } from "@/lib/platform/audit";
import type { Transaction } from "@/lib/platform/database";
import { formatCents } from "@/lib/platform/money";
import type { Platform } from "@/lib/platform/platform";
import { Problem } from "@/lib/platform/problem";
import { optionalText, typedText } from "@/lib/platform/typed-text";
import { addAdjustment } from "./adjustments";
import { typedDollars } from "./typed-figures";

export const adjustmentInput = z.object({
  key: operationKey,
  customerId,
  direction: z.enum(["charge", "credit"], "Choose a charge or a credit."),
  /** Without GST. */
  amount: typedDollars.refine((cents) => cents > 0, "Enter an amount above zero."),
  reason: typedText("a reason", 300),
  domain: optionalText(300),
});

async function domainIdOf(tx: Transaction, typed: string): Promise<string> {
  const { name, unicodeName } = await requireName(tx, typed).catch((cause: unknown) => {
    throw cause instanceof Problem ? new Problem(cause.message, { field: "domain" }) : cause;
  });
  const domain = await tx.domain.findUnique({ where: { name }, select: { id: true } });
  if (!domain) throw new Problem(`${unicodeName} has never been with us.`, { field: "domain" });
  return domain.id;
}

/** A charge or a credit by hand. It cannot be changed afterwards: a mistake is put right by another. */
export async function adjustAccount(
  { db, clock }: Platform,
  actor: Actor,
  { key, direction, amount, reason, domain, ...input }: z.output<typeof adjustmentInput>,
): Promise<void> {
  const at = await clock.now();
  const netCents = direction === "charge" ? amount : -amount;
  await db.$transaction(async (tx) => {
    const { id, name } = await requireCustomer(tx, input.customerId);
    const domainId = domain ? await domainIdOf(tx, domain) : null;
    const { charge, added } = await addAdjustment(tx, { key, at, customerId: id, domainId, reason, netCents });
    if (charge.netCents !== netCents || charge.customerId !== id) {
      throw new Problem(
        `This form has already made an adjustment of ${formatCents(charge.netCents)}. Reload the page.`,
      );
    }
    if (!added) return;
    const total = formatCents(Math.abs(charge.netCents + charge.gstCents));
    const summary = `${direction === "charge" ? "Charged" : "Credited"} ${name} ${total} with GST: ${reason}`;
    await audit(tx, { at, actor, event: "billing.adjust", subject: `customer:${id}`, summary });
  });
}
