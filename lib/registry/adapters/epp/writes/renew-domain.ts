import { addMonths, DAY_MS } from "@/lib/platform/calendar";
import { spellDate } from "@/lib/platform/spell-date";
import { agreeTo, periodOf } from "@/lib/registry/adapters/epp/fees";
import { hasGrace, hasStatus, readInstant } from "@/lib/registry/adapters/epp/from-wire";
import { incomplete } from "@/lib/registry/adapters/faults";
import { isRegistryUnavailable } from "@/lib/registry/registry";
import type { Finding } from "@/lib/registry/writes";
import { noRecord, type Procedure } from "./attempt";

/** Month ends, and months counted in another time zone, put two reckonings of one date this far apart. */
const SLACK_MS = 4 * DAY_MS;

function undetermined(why: string): Finding {
  const message = `Rehita cannot tell whether this renewal was made: ${why}`;
  const advice = "Look for it in the registry's own list of charges, then say whether it was done.";
  return { state: "undetermined", fault: { id: "UNDETERMINED", message, advice } };
}

export const renewDomain: Procedure<"renewDomain"> = {
  async make(attempt, { name, termMonths, currentExpiry, fee }) {
    const before = await attempt.objects.record(await attempt.requireOurs(name));
    const { response } = await attempt.tell({
      type: "domain:renew",
      name,
      // Always the day that was first asked from, in UTC, so that the registry refuses a second copy.
      currentExpiry: new Date(currentExpiry).toISOString().slice(0, 10),
      period: periodOf(termMonths),
      extensions: { fee: agreeTo(fee) },
    });
    return attempt.readBack(name).catch((error: unknown) => {
      const expiresAt = readInstant(response.data?.expiresAt);
      if (!isRegistryUnavailable(error) || !expiresAt) throw error;
      return { at: attempt.now, domain: { ...before, expiresAt } };
    });
  },

  async find(attempt, { name, termMonths, currentExpiry }, witness) {
    const info = await attempt.objects.ourDomain(name, witness);
    if (!info) return undetermined("the domain is no longer ours.");
    if (hasStatus(info, "pendingRenew")) return attempt.found(info);
    const expiresAt = readInstant(info.expiresAt);
    if (!expiresAt) throw incomplete(name);
    const from = new Date(currentExpiry);
    if (expiresAt.getTime() === from.getTime()) return noRecord;

    const movedBy = (months: number): boolean =>
      Math.abs(expiresAt.getTime() - addMonths(from, months).getTime()) < SLACK_MS;
    const policy = attempt.link.policyOf(name);
    // Once the old expiry has passed, the registry's own renewal moves it just as ours would.
    if (policy?.atExpiry === "renews" && from <= attempt.now && movedBy(policy.terms.minMonths)) {
      const [isOurs, isAutomatic] = [hasGrace(info, "renewPeriod"), hasGrace(info, "autoRenewPeriod")];
      if (isAutomatic) return noRecord;
      if (!isOurs) return undetermined("the registry may have renewed the domain by itself.");
    }
    return movedBy(termMonths) ? attempt.found(info) : undetermined(`the expiry is now ${spellDate(expiresAt)}.`);
  },
};
