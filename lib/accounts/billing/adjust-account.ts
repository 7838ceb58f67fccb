import { z } from "zod";
import { customerId, requireCustomer } from "@/lib/accounts/customers/require-customer";
import { type Actor, audit } from "@/lib/platform/audit";
import type { Charge, Transaction } from "@/lib/platform/database";
import { lock } from "@/lib/platform/locks";
import { formatCents } from "@/lib/platform/money";
import type { Platform } from "@/lib/platform/platform";
import { Problem } from "@/lib/platform/problem";
import { optionalText, typedText } from "@/lib/platform/typed-text";
import { requireName } from "@/lib/registry/names/require-name";
import { operationKey } from "@/lib/registry/operations/submit";
import { addAdjustment, gstRateFor } from "./adjustments";
import { type Correctable, listCorrectable } from "./corrections";
import { formatPercent, typedDollars } from "./typed-figures";

export const adjustmentQuery = z.object({
  customerId,
  direction: z.enum(["charge", "credit"], "Choose a charge or a credit."),
  domain: optionalText(300),
  /** The charge that a credit corrects. Left blank, it is the customer's last for the domain. */
  corrects: z.union([z.guid(), z.enum(["", "none"])], "Choose a charge.").optional(),
});

export const adjustmentInput = adjustmentQuery.extend({
  key: operationKey,
  /** Without GST. */
  amount: typedDollars.refine((cents) => cents > 0, "Enter an amount above zero."),
  reason: typedText("a reason", 300),
  /** Staff have seen that the domain is another customer's. */
  otherOwner: z.boolean().optional(),
  /** The rate that the form showed. If it is now another, nothing is added. */
  quotedGstBasisPoints: z.int().optional(),
});

export interface AdjustmentQuote {
  domainId: string | null;
  gstBasisPoints: number;
  corrected: Correctable | undefined;
  /** What a credit could correct. */
  choices: Correctable[];
  /** Says whose the domain is, if it is another customer's. */
  warning: string | undefined;
}

async function findDomain(tx: Transaction, typed: string, payerId: string): Promise<{ id: string; warning?: string }> {
  const { name, unicodeName } = await requireName(tx, typed).catch((cause: unknown) => {
    throw cause instanceof Problem ? new Problem(cause.message, { field: "domain" }) : cause;
  });
  const domain = await tx.domain.findUnique({ where: { name }, select: { id: true, customer: true } });
  if (!domain) throw new Problem(`${unicodeName} has never been with us.`, { field: "domain" });
  const { id, customer: owner } = domain;
  if (!owner || owner.id === payerId) return { id };
  return { id, warning: `${unicodeName} belongs to another customer, ${owner.name} (${owner.reference}).` };
}

async function quote(db: Transaction, query: z.output<typeof adjustmentQuery>, at: Date): Promise<AdjustmentQuote> {
  const { id: customerId } = await requireCustomer(db, query.customerId);
  const domain = query.domain ? await findDomain(db, query.domain, customerId) : undefined;
  const theirs = { customerId, domainId: domain?.id };
  const isCredit = query.direction === "credit";
  const choices = isCredit ? await listCorrectable(db, theirs) : [];
  let corrected = domain && !query.corrects ? choices[0] : undefined;
  if (isCredit && query.corrects && query.corrects !== "none") {
    [corrected] = await listCorrectable(db, { ...theirs, id: query.corrects });
    if (!corrected) {
      const message = "That charge has been refunded, or is for another customer or domain. Choose again.";
      throw new Problem(message, { field: "corrects" });
    }
  }
  return {
    domainId: domain?.id ?? corrected?.domainId ?? null,
    gstBasisPoints: corrected?.gstBasisPoints ?? (await gstRateFor(db, customerId, at)),
    corrected,
    choices,
    warning: domain?.warning,
  };
}

/** What the form shows before anything is added. */
export async function quoteAdjustment(
  { db, clock }: Platform,
  _actor: Actor,
  query: z.output<typeof adjustmentQuery>,
): Promise<AdjustmentQuote> {
  return quote(db, query, await clock.now());
}

function check(input: z.output<typeof adjustmentInput>, { warning, corrected, gstBasisPoints }: AdjustmentQuote): void {
  if (warning && !input.otherOwner) {
    throw new Problem(`${warning} Check the name, or confirm that you mean it.`, { field: "domain" });
  }
  if (corrected && input.amount > corrected.leftCents) {
    const left = `Only ${formatCents(corrected.leftCents)} of that charge is left to credit.`;
    throw new Problem(`${left} For more, choose another charge, or no particular one.`, { field: "amount" });
  }
  if ((input.quotedGstBasisPoints ?? gstBasisPoints) !== gstBasisPoints) {
    throw new Problem(`Its GST is now ${formatPercent(gstBasisPoints)}, so nothing was added. Check the total.`);
  }
}

/** A charge or a credit by hand. A credit takes the GST rate of the charge that it corrects. */
export async function adjustAccount(
  { db, clock }: Platform,
  actor: Actor,
  input: z.output<typeof adjustmentInput>,
): Promise<void> {
  const { key, direction, amount, reason } = input;
  const at = await clock.now();
  const netCents = direction === "charge" ? amount : -amount;
  await db.$transaction(async (tx) => {
    const { id, name } = await requireCustomer(tx, input.customerId);
    const requireSame = (made: Charge): void => {
      if (made.netCents === netCents && made.customerId === id) return;
      throw new Problem(`This form has already made an adjustment of ${formatCents(made.netCents)}. Reload the page.`);
    };
    await lock(tx, "account", id);
    const earlier = await tx.charge.findUnique({ where: { key } });
    if (earlier) return requireSame(earlier);
    const quoted = await quote(tx, input, at);
    check(input, quoted);
    const { domainId, gstBasisPoints, corrected } = quoted;
    const made = { key, at, customerId: id, domainId, reason, netCents, gstBasisPoints, correctsId: corrected?.id };
    const { charge, added } = await addAdjustment(tx, made);
    if (!added) return requireSame(charge);
    const total = formatCents(Math.abs(charge.netCents + charge.gstCents));
    const summary = `${direction === "charge" ? "Charged" : "Credited"} ${name} ${total} with GST: ${reason}`;
    await audit(tx, { at, actor, event: "billing.adjust", subject: `customer:${id}`, summary });
  });
}
