import { z } from "zod";
import { addCharges, type Cause, causeOf, type Sale } from "@/lib/accounts/billing/charges";
import { agreedFee, lookUpPremium, premiumCents, requireAgreed } from "@/lib/accounts/billing/premiums";
import { quotedCents, readPriceLists, requirePrice, storedPrice } from "@/lib/accounts/billing/prices";
import { type Actor, audit, type AuditEvent } from "@/lib/platform/audit";
import { addMonths, DAY_MS } from "@/lib/platform/calendar";
import type { Domain } from "@/lib/platform/database";
import { Problem } from "@/lib/platform/problem";
import { spellDate } from "@/lib/platform/spell-date";
import type { Fault } from "@/lib/registry/model";
import { typedName } from "@/lib/registry/names/require-name";
import { describeTerm, requireTerm, termMonths } from "@/lib/registry/names/terms";
import { auditEventOf } from "@/lib/registry/operations/audit-write";
import { announce, operationUnconfirmed } from "@/lib/registry/operations/events";
import type { Draft, OperationKind, Recordings, Step } from "@/lib/registry/operations/journal";
import type { OperationView } from "@/lib/registry/operations/operation-view";
import type { Portal } from "@/lib/registry/operations/portal";
import { operationKey, submit } from "@/lib/registry/operations/submit";
import { cacheReplies } from "./cache-domains";
import { requireCancellableAtExpiry } from "./cancelling-and-locks";
import { banOn } from "./client-locks";
import { keepRenewalTerm } from "./keep-renewal-term";
import { explainMovedExpiry } from "./last-renewal";
import { cacheFound, choiceChanged, noLongerOurs, storedForChoice } from "./precheck-domain";
import { ifChangeable, quotedCustomer, readHoldings, requireQuotedCustomer } from "./require-domain";
import { renewalForChoice } from "./withdraw-choice";

export const renewalInput = z.object({
  key: operationKey,
  name: typedName,
  termMonths,
  /** The expiry that the person was shown, as ISO text. If it has moved since, nothing is renewed. */
  currentExpiry: z.iso.datetime({ offset: true, error: "Give the expiry that this renewal extends." }),
  quotedCents,
  premiumCents,
  /** Needed only for a domain that is set to cancel at expiry. */
  afterwards: z.enum(["renew", "cancel"]).optional(),
});

export const renewalFormInput = renewalInput.extend(quotedCustomer);

type RenewalInput = z.output<typeof renewalFormInput>;

export const storedRenewal = storedForChoice.extend({
  /** Whose domain it was when they were quoted. */
  customerId: z.string().nullable(),
  termMonths: z.number(),
  currentExpiry: z.string(),
  price: storedPrice,
  afterwards: z.enum(["renew", "cancel"]).optional(),
});
type Renewal = z.output<typeof storedRenewal>;

const cancelledMeanwhile: Fault = {
  id: "CANCELLED",
  message: "The registry shows this domain as cancelled, so it cannot be renewed.",
  advice: "Uncancel it instead.",
};

export const renewal: OperationKind<Renewal> = {
  name: "domain.renew",
  input: storedRenewal,
  async precheck(check) {
    const { platform, operation, input, found } = check;
    if (!found) return noLongerOurs;
    const changed = await choiceChanged(platform.db, operation, found.name);
    if (changed) return changed;
    const bar = found.status === "cancelled" ? cancelledMeanwhile : banOn(found, "renew");
    if (!bar && found.expiresAt.getTime() === Date.parse(input.currentExpiry)) return undefined;
    await cacheFound(check);
    if (bar) return bar;
    return {
      id: "EXPIRY_MOVED",
      message: await explainMovedExpiry(platform.db, found, new Date(input.currentExpiry)),
      advice: "Nothing was renewed or charged. Renew again only if another term is wanted.",
    };
  },
  record: (recording) => recordRenewals([recording]),
  recordAll: recordRenewals,
  ...renewalForChoice,
};

async function recordRenewals(recordings: Recordings<Renewal>): Promise<void> {
  const [{ tx }] = recordings;
  const domainOf = await cacheReplies(recordings);
  const domains: Domain[] = [];
  const sales: [Cause, Sale][] = [];
  const events: AuditEvent[] = [];
  for (const recording of recordings) {
    const { operation, input, result } = recording;
    let domain = domainOf(recording);
    if (input.afterwards)
      domain = await tx.domain.update({ where: { id: domain.id }, data: { atExpiry: input.afterwards } });
    if (!result.domain) await announce(recording, operationUnconfirmed, operation);

    const expected = addMonths(new Date(input.currentExpiry), input.termMonths);
    const to = result.domain?.expiresAt ?? expected;
    // The registry's own renewal can land between our check and our write. Month ends differ by three days at most.
    const overtaken = to.getTime() - expected.getTime() > 4 * DAY_MS;
    const from = overtaken ? addMonths(to, -input.termMonths) : new Date(input.currentExpiry);
    domains.push(domain);
    sales.push([causeOf(recording), { ...input, kind: "renewal", domain, from, to }]);
    const summary = `Renewed ${domain.unicodeName} for ${describeTerm(input.termMonths)}`;
    const changes = [{ field: "Expiry", before: spellDate(from), after: spellDate(to) }];
    events.push(auditEventOf(recording, summary, { changes }));
  }
  await addCharges(tx, sales);
  await audit(tx, ...events);
  await keepRenewalTerm(recordings[0], ...domains);
}

type RenewalPlan = (input: Omit<RenewalInput, "key">, note?: string) => Step<Renewal>;

export async function planRenewal(draft: Draft, input: Omit<RenewalInput, "key">): Promise<Step<Renewal>> {
  return (await renewalPlanner(draft, [input.name]))(input);
}

/** Reads all that renewing these names depends on, and gives what plans each. */
export async function renewalPlanner({ tx, now }: Draft, names: string[]): Promise<RenewalPlan> {
  const holdings = await readHoldings(tx, names);
  const zones = holdings.found.map(({ policy }) => policy.zone);
  const payers = holdings.found.map(({ domain }) => domain.customerId);
  const priceOf = await readPriceLists(tx, zones, now, payers);
  return (input, note) => {
    const { domain, policy } = ifChangeable(holdings.require(input.name), "renew");
    const { name, unicodeName, connectionId, customerId } = domain;
    const { termMonths, afterwards } = input;
    const currentExpiry = new Date(input.currentExpiry).toISOString();
    requireTerm(termMonths, policy);
    if (addMonths(new Date(currentExpiry), termMonths) > addMonths(now, policy.terms.maxMonthsAhead)) {
      const limit = describeTerm(policy.terms.maxMonthsAhead);
      throw new Problem(`That would put the expiry more than ${limit} ahead. Choose a shorter term.`, {
        field: "termMonths",
      });
    }
    if (domain.atExpiry === "cancel" && !afterwards) {
      throw new Problem(
        `${unicodeName} is set to cancel at expiry. Say whether it should still cancel after this term.`,
        {
          field: "afterwards",
        },
      );
    }
    if (afterwards === "cancel" && domain.atExpiry !== "cancel")
      requireCancellableAtExpiry(domain, policy, "afterwards");
    const { zone } = policy;
    const listed = priceOf(zone, termMonths, customerId);
    const price = requirePrice(listed, { zone, termMonths }, input.quotedCents, input.premiumCents);
    return {
      kind: renewal,
      connectionId,
      summary: `Renew ${unicodeName} for ${describeTerm(termMonths)}`,
      input: { customerId, termMonths, currentExpiry, price, afterwards },
      write: { type: "renewDomain", name, termMonths, currentExpiry, fee: agreedFee(input.premiumCents), note },
    };
  };
}

export async function renewDomain(portal: Portal, actor: Actor, input: RenewalInput): Promise<OperationView> {
  const waitingSince = performance.now();
  const premium = await lookUpPremium(portal, input.name, { kind: "renewal", termMonths: input.termMonths });
  return submit(portal, { actor, key: input.key, request: { renew: input }, waitingSince }, async (draft) => {
    await requireQuotedCustomer(draft.tx, input);
    requireAgreed(premium, input.premiumCents);
    return planRenewal(draft, input);
  });
}
