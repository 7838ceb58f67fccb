// The writes that one domain of a request takes, in order. Each is planned only when the last has been settled.
import type { Operation, TransferItem, TransferRequest, TransferStep } from "@/lib/platform/database";
import { formatCents } from "@/lib/platform/money";
import { hasCode, Problem } from "@/lib/platform/problem";
import { spellDate } from "@/lib/platform/spell-date";
import { isPrivate } from "@/lib/portfolio/domains/describe-domain";
import { typedDomain } from "@/lib/portfolio/domains/get-domain";
import { planRenewal, storedRenewal } from "@/lib/portfolio/domains/renew-domain";
import { requireDomain } from "@/lib/portfolio/domains/require-domain";
import { planRestoration, previewRestoration } from "@/lib/portfolio/domains/restore-domain";
import { planUpdate } from "@/lib/portfolio/domains/update-domain";
import { storedArrival } from "@/lib/portfolio/transfers/record-arrival";
import { planTransfer } from "@/lib/portfolio/transfers/transfer-domain";
import { underOneName } from "@/lib/registry/contacts/holder";
import { describeTerm } from "@/lib/registry/names/terms";
import type { Draft, Step } from "@/lib/registry/operations/journal";
import { storedDetails, storedResult } from "@/lib/registry/stored";

interface RequestStep {
  next: TransferStep;
  /** Undefined when there is nothing to do. A Problem's words go to the registrant. */
  plan(draft: Draft, request: TransferRequest, item: TransferItem): Promise<Step | undefined>;
  done?(operation: Operation, item: TransferItem): string | undefined;
  /** What the registrant is told if it is not done, ahead of any reason. */
  notDone: string;
}

const priceRose = (): Problem => new Problem("Its price has risen above the one that you were shown.");

export const requestSteps: Record<Exclude<TransferStep, "finished">, RequestStep> = {
  transfer: {
    next: "restore",
    async plan(draft, { customerId, decidedByName }, { name, sealedCode, cancelled, transferCents }) {
      if (!sealedCode) throw new Problem("Its UDAI is too old to use. Ask your provider for a new one.");
      const udai = draft.platform.secrets.open(sealedCode);
      // One that waited for approval may have been cancelled since. Bare, it moves either way.
      const step = await planTransfer(draft, {
        name,
        udai,
        customerId,
        cancelled: cancelled || decidedByName !== null,
      });
      if ((step.input.sale?.price.totalCents ?? 0) > (transferCents ?? 0)) throw priceRose();
      return step;
    },
    done({ input }) {
      const { sale } = storedArrival.parse(input);
      return sale && `The transfer added ${describeTerm(sale.termMonths)}, at ${formatCents(sale.price.totalCents)}.`;
    },
    notDone: "The transfer did not go through.",
  },

  restore: {
    next: "holder",
    async plan(draft, _request, { name, restoreCents }) {
      const { domain, policy } = await requireDomain(draft.tx, name);
      if (domain.status !== "cancelled") return undefined;
      if (restoreCents === null) throw new Problem("Ask us if you want it restored.");
      const catchUp = await previewRestoration(draft.tx, domain, policy, draft.now);
      if ((catchUp?.price?.totalCents ?? 0) > restoreCents) throw priceRose();
      return planRestoration(draft, { name });
    },
    done: () => "It has been restored.",
    notDone: "It is still cancelled, so it does not work and its details are as they were.",
  },

  holder: {
    next: "renew",
    async plan(draft, request, { name, keepHolder, privacy }) {
      const { domain, policy } = await requireDomain(draft.tx, name);
      if (domain.status === "cancelled") return undefined;
      const present = typedDomain(domain).contacts.registrant;
      // The form has no fax number, so the same holder keeps theirs.
      const given = storedDetails.parse(request.holder);
      const holder = policy.contacts.oneName ? underOneName(given) : given;
      const contact = { ...holder, fax: present?.name === holder.name ? present.fax : undefined };
      try {
        return await planUpdate(draft, {
          name,
          contacts: keepHolder ? undefined : { registrant: { use: "details", contact } },
          privacy: privacy === null || privacy === isPrivate(typedDomain(domain)) ? undefined : privacy,
        });
      } catch (error) {
        if (hasCode(error, "nothing-to-change")) return undefined;
        throw error;
      }
    },
    done: () => "The holder’s details and privacy are as you gave them.",
    notDone: "We could not change the holder’s details or privacy. You can do that under My domains.",
  },

  renew: {
    next: "finished",
    async plan(draft, _request, { name, renewalMonths, renewalCents, expiresAt }) {
      if (renewalMonths === null || renewalCents === null || !expiresAt) return undefined;
      const { domain } = await requireDomain(draft.tx, name);
      if (domain.expiresAt.getTime() !== expiresAt.getTime()) {
        throw new Problem(`Its expiry has changed since you asked, to ${spellDate(domain.expiresAt)}.`);
      }
      const step = await planRenewal(draft, {
        name,
        termMonths: renewalMonths,
        currentExpiry: expiresAt.toISOString(),
      });
      if (step.input.price.totalCents > renewalCents) throw priceRose();
      return step;
    },
    done({ input, result }, { renewalMonths }) {
      const { price } = storedRenewal.parse(input);
      const expiresAt = storedResult.parse(result)?.expiresAt;
      const until = expiresAt ? `, until ${spellDate(new Date(expiresAt))}` : "";
      return `It is renewed for ${describeTerm(renewalMonths ?? 0)}${until}, at ${formatCents(price.totalCents)}.`;
    },
    notDone: "We have not renewed it, or charged you for a renewal.",
  },
};
