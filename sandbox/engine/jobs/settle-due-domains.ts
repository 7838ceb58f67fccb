import { addMonths, inNewZealand } from "@/lib/platform/calendar";
import { type NewCharge, priceCharge, saveCharges } from "@/sandbox/engine/billing/charges";
import { zoneOf } from "@/sandbox/engine/domains/names";
import { loadDomains, nextVersion, saveDomains } from "@/sandbox/engine/domains/store";
import { postMessages } from "@/sandbox/engine/messages/store";
import type { Domain, DomainOutcome } from "@/sandbox/engine/model";
import { REGISTRY_ID } from "@/sandbox/engine/registrars/store";
import type { Transaction } from "@/sandbox/engine/transaction";

const BATCH_SIZE = 1000;

type DomainJob = "RenewDomains" | "ReleaseDomains";

/** Renews or cancels what has expired, or releases what has waited long enough. Gives how many. */
export async function settleDueDomains(tx: Transaction, job: DomainJob): Promise<number> {
  for (let total = 0; ; total += BATCH_SIZE) {
    const settled = await settleBatch(tx, job);
    if (settled < BATCH_SIZE) return total + settled;
  }
}

async function settleBatch(tx: Transaction, job: DomainJob): Promise<number> {
  const stamp = inNewZealand(tx.now).toPlainDateTime().toString().replace("T", " ");
  const where = `due_at <= $1 AND cancelled_at IS ${job === "ReleaseDomains" ? "NOT NULL" : "NULL"}`;
  const settled = (await loadDomains(tx, where, [tx.now], BATCH_SIZE)).map((due) => {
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
  return settled.length;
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
