import { z } from "zod";
import { customerId, lockCustomer, requireCustomer } from "@/lib/accounts/customers/require-customer";
import { type Actor, audit } from "@/lib/platform/audit";
import { changeOf } from "@/lib/platform/change";
import type { Platform } from "@/lib/platform/platform";
import { mergeEdit, versionFields } from "@/lib/platform/stale-edit";
import { optionalText } from "@/lib/platform/typed-text";
import { type CustomerRate, readCustomerRate } from "./customer-rates";
import { formatPercent, typedPercent } from "./typed-figures";

export const customerRateInput = z
  .object({
    customerId,
    discount: z
      .string()
      .transform((typed) => typed.trim() || "0")
      .pipe(typedPercent),
    zeroRated: z.boolean(),
    evidence: optionalText(500),
    ...versionFields,
  })
  .refine(({ zeroRated, evidence }) => !zeroRated || evidence, {
    path: ["evidence"],
    error: "Note what shows that they are not resident in New Zealand.",
  });

function describeGst({ zeroRatingEvidence }: CustomerRate): string {
  return zeroRatingEvidence === null ? "Standard rate" : `Zero-rated: ${zeroRatingEvidence}`;
}

/** It holds from now on. What was charged or quoted before keeps the rate that it had. */
export async function setCustomerRate(
  { db, clock }: Platform,
  actor: Actor,
  input: z.output<typeof customerRateInput>,
): Promise<void> {
  const at = await clock.now();
  const wanted = {
    discountBasisPoints: input.discount,
    zeroRatingEvidence: (input.zeroRated && input.evidence) || null,
  };
  await db.$transaction(async (tx) => {
    const { id, name } = await requireCustomer(tx, input.customerId);
    await lockCustomer(tx, id);
    const before = await readCustomerRate(tx, id, at);
    const rate = await mergeEdit(tx, input, {
      subject: `customer:${id}`,
      held: { discountBasisPoints: before.discountBasisPoints, zeroRatingEvidence: before.zeroRatingEvidence },
      wanted,
      labels: { discountBasisPoints: "Discount", zeroRatingEvidence: "GST" },
      words: { discountBasisPoints: formatPercent, zeroRatingEvidence: () => describeGst(before) },
    });
    const changes = [
      ...changeOf("Discount", formatPercent(before.discountBasisPoints), formatPercent(rate.discountBasisPoints)),
      ...changeOf("GST", describeGst(before), describeGst(rate)),
    ];
    if (changes.length === 0) return;
    await tx.customerRate.create({ data: { ...rate, customerId: id, from: at } });
    const summary = `Changed what ${name} pays`;
    await audit(tx, { at, actor, event: "customer.rate", subject: `customer:${id}`, summary, changes });
  });
}
