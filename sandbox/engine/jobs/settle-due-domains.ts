import { addMonths, inNewZealand } from "@/lib/platform/calendar";
import { type NewCharge, priceCharge, saveCharges } from "@/sandbox/engine/billing/charges";
import { zoneOf } from "@/sandbox/engine/domains/names";
import { loadDomains, nextVersion, saveDomains } from "@/sandbox/engine/domains/store";
import { postMessages } from "@/sandbox/engine/messages/store";
import type { Domain, DomainOutcome } from "@/sandbox/engine/model";
import { REGISTRY_ID } from "@/sandbox/engine/registrars/store";
import type { Transaction } from "@/sandbox/engine/transaction";

const BATCH_SIZE = 1000;

/** The nightly job: releases what has waited long enough, and renews or cancels what has expired. One batch a call. */
export async function settleDueDomains(tx: Transaction): Promise<void> {
  const stamp = inNewZealand(tx.now).toPlainDateTime().toString().replace("T", " ");
  const settled = (await loadDomains(tx, "due_at <= $1", [tx.now], BATCH_SIZE)).map((due) => {
    const job = due.cancelledAt ? "ReleaseDomains" : "RenewDomains";
    const audit = { registrarId: REGISTRY_ID, actionId: `${job}-${stamp}-${due.name}`, text: job };
    return settle(tx, nextVersion(tx, due, audit));
  });
  const outcomes = settled.map(({ outcome }) => outcome);

  await saveCharges(
    tx,
    settled.flatMap(({ charge }) => charge ?? []),
  );
  await saveDomains(tx, outcomes);
  await postMessages(
    tx,
    outcomes.map((outcome) => ({
      recipientId: outcome.domain.registrarId,
      audit: outcome.domain.audit,
      body: { kind: "domains-changed", outcomes: [outcome] },
    })),
  );
}

function settle(tx: Transaction, due: Domain): { outcome: DomainOutcome; charge?: NewCharge } {
  if (due.cancelledAt) return { outcome: { domain: due, released: true } };
  if (due.termMonths === 0) return { outcome: { domain: { ...due, cancelledAt: tx.now } } };

  const zone = zoneOf(tx, due.name);
  // A domain that was uncancelled can be several months behind.
  let months = due.termMonths;
  while (addMonths(due.expiresAt, months) <= tx.now) months += zone.defaultTermMonths;
  const domain = { ...due, expiresAt: addMonths(due.expiresAt, months), termMonths: zone.defaultTermMonths };
  const graceDays = zone.autoRenewalGraceDays;
  return {
    outcome: { domain },
    charge: priceCharge(tx, domain, { kind: "renew", from: due.expiresAt, months, graceDays }),
  };
}
