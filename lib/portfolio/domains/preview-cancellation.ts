import { z } from "zod";
import { isSameDate } from "@/lib/accounts/billing/paid-time";
import { addDays } from "@/lib/platform/calendar";
import type { Transaction } from "@/lib/platform/database";
import { formatCents } from "@/lib/platform/money";
import { spellDate } from "@/lib/platform/spell-date";
import type { BilledPeriod } from "@/lib/registry/messages";
import type { Journal } from "@/lib/registry/operations/journal";
import { daysLater } from "@/lib/registry/zone-calendar";
import { servedZones } from "@/lib/registry/zones/served-zones";
import { type Cancellable, readStandings, takeBack, type TakeBack } from "./take-back";

export interface CancellationPreview extends Omit<TakeBack, "moved" | "cutShort"> {
  /** The expiry as it is. */
  currentExpiry: Date;
  /** Null when the name is freed. */
  undoUntil: Date | null;
}

type Billed = Map<string, BilledPeriod[]>;

/** What cancelling each domain now would do, by its xn-- name. It takes three queries, however many there are. */
export async function previewCancellation(
  db: Transaction,
  domains: Cancellable[],
  now: Date,
  billed?: Billed,
): Promise<Map<string, CancellationPreview>> {
  const previews = new Map<string, CancellationPreview>();
  for (const [name, standing] of await readStandings(db, domains)) {
    const taken = takeBack({ ...standing, billed: billed?.get(name) }, now);
    const { freesName, expiresAt, expiryIsCertain, refunds, refundCents } = taken;
    previews.set(name, {
      ...{ freesName, expiresAt, expiryIsCertain, refunds, refundCents },
      currentExpiry: standing.domain.expiresAt,
      undoUntil: freesName ? null : daysLater(standing.policy, now, standing.policy.restoreDays),
    });
  }
  return previews;
}

export async function previewOne(
  db: Transaction,
  domain: Cancellable,
  now: Date,
  billed?: Billed,
): Promise<CancellationPreview> {
  const preview = (await previewCancellation(db, [domain], now, billed)).get(domain.name);
  if (!preview) throw new Error(`No zone has ${domain.name}`);
  return preview;
}

/** A registry that names no grace periods shows only in its ledger the renewals that we did not charge for. */
export async function readRecentRenewals({ db, registries }: Journal, names: string[], now: Date): Promise<Billed> {
  const billed: Billed = new Map();
  for (const { connectionId, policy } of await servedZones(db)) {
    const some = names.filter((name) => name.endsWith(`.${policy.zone}`));
    const days = Math.max(policy.graceDays.renewal, policy.graceDays.autoRenewal);
    if (some.length === 0 || days === 0 || !policy.can.readLedger) continue;
    const found = await (await registries.get(connectionId)).readBilledRenewals(some, addDays(now, -days));
    for (const [name, periods] of found) billed.set(name, periods);
  }
  return billed;
}

/** The parts of a preview that a cancellation is held to. */
export const storedPromise = z.object({
  freesName: z.boolean(),
  refundCents: z.number(),
  expiresAt: z.string().optional(),
});

export const promisedCancellation = storedPromise.extend({
  refundCents: z.int(),
  expiresAt: z.iso.datetime({ offset: true }).optional(),
});

export type PromisedCancellation = z.output<typeof promisedCancellation>;

/** Each way in which a cancellation would now differ from its promise, such as "the refund would be $0.00, not $46.00". */
export function departures(
  promised: PromisedCancellation,
  { freesName, refundCents, expiresAt }: Pick<TakeBack, "freesName" | "refundCents" | "expiresAt">,
  tense: "would" | "did" = "would",
): string[] {
  const is = tense === "would" ? "would be" : "is";
  const freed = tense === "would" ? ["would now be", "would no longer be"] : ["was", "was not"];
  const shown = promised.expiresAt && !freesName && !promised.freesName && new Date(promised.expiresAt);
  return [
    freesName !== promised.freesName && `the name ${freed[freesName ? 0 : 1]} freed at once`,
    refundCents !== promised.refundCents &&
      `the refund ${is} ${formatCents(refundCents)}, not ${formatCents(promised.refundCents)}`,
    shown && !isSameDate(shown, expiresAt) && `its expiry ${is} ${spellDate(expiresAt)}, not ${spellDate(shown)}`,
  ].filter((words) => typeof words === "string");
}
