import { type CustomerRate, readCustomerRates } from "@/lib/accounts/billing/customer-rates";
import { formatPercent } from "@/lib/accounts/billing/typed-figures";
import type { Customer, Transaction } from "@/lib/platform/database";
import type { Platform } from "@/lib/platform/platform";

function describeRates(was: CustomerRate, is: CustomerRate, { name }: Customer): string[] {
  const [lost, gained] = [was, is].map((rate) => rate.discountBasisPoints && formatPercent(rate.discountBasisPoints));
  const effects = [];
  if (lost !== gained) {
    const dropped = lost ? `The discount of ${lost} is dropped. ` : "";
    effects.push(`${dropped}What moves will be charged at ${gained ? `${name}’s ${gained} off` : "the list price"}.`);
  }
  if (was.zeroRatingEvidence !== null && is.zeroRatingEvidence === null) {
    effects.push("The zero-rating is dropped. What moves will be charged GST.");
  } else if (was.zeroRatingEvidence === null && is.zeroRatingEvidence !== null) {
    effects.push(`${name} is zero-rated, so what moves will no longer be charged GST.`);
  }
  return effects;
}

function describeAccess(from: Customer, into: Customer, mayVouch: boolean): string[] {
  const isSameAddress = from.email.toLowerCase() === into.email.toLowerCase();
  const effects = isSameAddress ? [] : [`Mail will go to ${into.email}, and no longer to ${from.email}.`];
  if (into.selfService && !(from.selfService && isSameAddress)) {
    const opening = from.selfService ? "Self-service changes hands" : "Self-service is turned on for what moves";
    effects.push(
      mayVouch
        ? `${opening}: whoever reads ${into.email} can change those domains, and transfer them away.`
        : `Self-service is withdrawn from ${into.name}, until an admin or Staff allows it again.`,
    );
  } else if (from.selfService && !into.selfService) {
    effects.push(`Self-service is turned off for what moves, so ${from.email} can no longer sign in to it.`);
  }
  return effects;
}

/**
 * How what moves is treated differently afterwards, as the kept customer's rate and access then apply to it.
 * `mayVouch` is whether whoever merges may open domains to an address.
 */
export async function listMergeEffects(
  { db, clock }: Pick<Platform, "clock"> & { db: Transaction },
  fromId: string,
  intoId: string,
  mayVouch: boolean,
): Promise<string[]> {
  const from = await db.customer.findUniqueOrThrow({ where: { id: fromId } });
  const into = await db.customer.findUniqueOrThrow({ where: { id: intoId } });
  const rateOf = await readCustomerRates(db, [fromId, intoId], await clock.now());
  return [...describeRates(rateOf(fromId), rateOf(intoId), into), ...describeAccess(from, into, mayVouch)];
}
