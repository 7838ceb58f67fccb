import { z } from "zod";
import { readPremiums } from "@/lib/accounts/billing/premiums";
import type { ActionOf } from "@/lib/bulk/actions/bulk-action";
import { addDays, addMonths } from "@/lib/platform/calendar";
import { Problem } from "@/lib/platform/problem";
import { spellDate } from "@/lib/platform/spell-date";
import { renewalPlanner } from "@/lib/portfolio/domains/renew-domain";
import { describeTerm } from "@/lib/registry/names/terms";
import { changeableDomain, premiumRefusal, type Task, termPrices } from "./task";

/** A renewal this recent is worth a second look before another is bought. */
const RECENT_DAYS = 30;

const storedFound = z.object({
  afterwards: z.enum(["renew", "cancel"]).optional(),
});
type Found = z.output<typeof storedFound>;

export const renewing: Task<ActionOf<"renew">> = {
  async check(checking) {
    const { portal, action, at, rows } = checking;
    const priceOf = await termPrices(checking, ({ domain }) => domain?.customerId);
    const recentDays = Math.max(RECENT_DAYS, ...new Set(rows.map(({ policy }) => policy.graceDays.autoRenewal)));
    const recent = await portal.db.charge.findMany({
      where: {
        domainId: { in: rows.flatMap(({ domain }) => domain?.id ?? []) },
        kind: { in: ["renewal", "autoRenewal"] },
        refund: null,
        chargedAt: { gte: addDays(at, -recentDays) },
      },
      select: { domainId: true, chargedAt: true, operation: { select: { actorName: true } } },
      orderBy: { chargedAt: "asc" },
    });
    const lastRenewals = new Map(recent.map((charge) => [charge.domainId, charge]));
    const held = rows.flatMap(({ domain }) => (domain?.status === "active" ? domain.name : []));
    const premiums = await readPremiums(portal, held, () => ({ kind: "renewal", termMonths: action.termMonths }));

    return (row) => {
      const { id, expiresAt, atExpiry, customerId } = changeableDomain(row, "renew");
      if (premiums.has(row.name)) throw premiumRefusal();
      // Only a retry comes with an expiry: the one that its first preview showed.
      if (row.expiresAt && row.expiresAt.getTime() !== expiresAt.getTime()) {
        const moved = `from ${spellDate(row.expiresAt)} to ${spellDate(expiresAt)}`;
        throw new Problem(`It has been renewed since, ${moved}. Put it in a new job if another term is wanted.`);
      }
      const { totalCents } = priceOf(row);
      const { maxMonthsAhead } = row.policy.terms;
      if (addMonths(expiresAt, action.termMonths) > addMonths(at, maxMonthsAhead)) {
        throw new Problem(`That would put the expiry more than ${describeTerm(maxMonthsAhead)} ahead.`);
      }

      const cautions: string[] = [];
      const found: Found = {};
      if (atExpiry === "cancel") {
        if (action.ifSetToCancel === "skip") throw new Problem("It is set to cancel at expiry.");
        found.afterwards = action.ifSetToCancel;
        const then = found.afterwards === "renew" ? "keep renewing instead" : "cancel after this term";
        cautions.push(`It is set to cancel at expiry, and will ${then}.`);
      }
      const last = lastRenewals.get(id);
      if (last)
        cautions.push(`${last.operation?.actorName ?? "The registry"} renewed it on ${spellDate(last.chargedAt)}.`);
      if (!customerId) cautions.push("It has no customer to charge.");
      return { cents: totalCents, expiresAt, customerId, found, cautions };
    };
  },

  async planner(draft, rows, previewedAt) {
    const names = rows.map(({ name }) => name);
    const plan = await renewalPlanner({ ...draft, now: previewedAt }, names);
    return ({ action: { termMonths }, row: { name, expiresAt, cents, found }, note }) => {
      if (!expiresAt || cents === null) throw new Error(`${name} was never previewed`);
      const { afterwards } = storedFound.parse(found ?? {});
      try {
        return plan({ name, termMonths, currentExpiry: expiresAt.toISOString(), quotedCents: cents, afterwards }, note);
      } catch (error) {
        const unasked = error instanceof Problem && error.field === "afterwards";
        throw unasked ? new Problem("It was set to cancel at expiry after the preview, so it was not renewed.") : error;
      }
    };
  },
};
