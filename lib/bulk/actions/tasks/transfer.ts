import { z } from "zod";
import { readPremiums } from "@/lib/accounts/billing/premiums";
import type { ActionOf } from "@/lib/bulk/actions/bulk-action";
import { Problem } from "@/lib/platform/problem";
import type { Secrets } from "@/lib/platform/secrets";
import { isUnregistered } from "@/lib/portfolio/domains/check-names";
import { hasCodes } from "@/lib/portfolio/domains/code-words";
import { transferPurchase } from "@/lib/portfolio/transfers/quote-transfer";
import { readCode } from "@/lib/portfolio/transfers/transfer-code";
import { planTransfer } from "@/lib/portfolio/transfers/transfer-domain";
import { describeTerm } from "@/lib/registry/names/terms";
import { checkNewcomers } from "./newcomers";
import { type NamedRow, premiumRefusal, rowPrices, type Task } from "./task";

const storedFound = z.object({
  cancelled: z.boolean(),
});
type Found = z.output<typeof storedFound>;

function codeOf(secrets: Secrets, { sealedCode }: NamedRow): string {
  return sealedCode ? secrets.open(sealedCode) : "";
}

/** Codes are not checked ahead: that would cost a request for each, and the transfer is its own check. */
export const transferring: Task<ActionOf<"transfer">> = {
  async check(checking) {
    const { portal, action, rows } = checking;
    const names = rows.map(({ name }) => name);
    const standingOf = await checkNewcomers(checking);
    const priceOf = await rowPrices(checking, (row) => row.customerId ?? action.customerId);
    const premiums = await readPremiums(portal, names, ({ policy }) => transferPurchase(policy));
    const waiting = await portal.db.waitingTransfer.findMany({ where: { name: { in: names }, state: "waiting" } });

    return (row) => {
      const { status, customerId } = standingOf(row);
      const { transferCode, transfers, can } = row.policy;
      if (isUnregistered({ status })) throw new Problem("It is not registered, so there is nothing to transfer.");
      if (!row.sealedCode && hasCodes(transferCode)) {
        throw new Problem(`It has no ${transferCode.label}. Put it in a new list, with a fresh one.`);
      }
      readCode(codeOf(portal.secrets, row), transferCode);
      const found: Found = { cancelled: status === "cancelled" };
      if (found.cancelled && !can.transferCancelled)
        throw new Problem("It is cancelled, and cannot move until it is restored.");
      if (waiting.some(({ name }) => name === row.name)) throw new Problem("It has been asked for already.");
      if (premiums.has(row.name)) throw premiumRefusal();
      const cautions = [
        found.cancelled && "It is cancelled, and will arrive so.",
        transfers.waitDays > 0 && `Its registrar has ${transfers.waitDays} days to answer.`,
        transfers.addsMonths > 0 && `It adds ${describeTerm(transfers.addsMonths)}, charged once it has moved.`,
      ];
      const cents = transfers.addsMonths > 0 ? priceOf(row, transfers.addsMonths).totalCents : undefined;
      return { customerId, cents, found, cautions };
    };
  },

  plan(draft, { row, previewedAt, note }) {
    const { name, customerId, cents } = row;
    if (!customerId) throw new Error(`${name} was never previewed`);
    const { cancelled } = storedFound.parse(row.found);
    const input = { name, customerId, cancelled, quotedCents: cents ?? 0, udai: codeOf(draft.platform.secrets, row) };
    return planTransfer({ ...draft, now: previewedAt }, input, note);
  },
};
