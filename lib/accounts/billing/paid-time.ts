import { addMonthsInUtc, DAY_MS } from "@/lib/platform/calendar";
import type { Charge, Domain, Transaction } from "@/lib/platform/database";

/** Month ends can put two reckonings of one date this far apart. */
export const SLACK_MS = 4 * DAY_MS;

export interface Period {
  from: Date;
  to: Date;
}

/** A charge that bought time and has not been credited, with where that time now lies. */
export interface PaidTime extends Period {
  charge: Charge;
  /** The part of it that has been credited by corrections that stand, with GST. */
  creditedCents: number;
  /** Against the domain's last transfer to us, which ends every grace period that was running. */
  bought: "before" | "withTransfer" | "since";
}

export interface PaidUp {
  /** Earliest first. */
  paid: PaidTime[];
  /** When it was last transferred to us, under its present registration. */
  arrivedAt?: Date;
}

export const isLater = (a: Date, b: Date): boolean => a.getTime() - b.getTime() > SLACK_MS;
export const isSameDate = (a: Date, b: Date): boolean => !isLater(a, b) && !isLater(b, a);

export function movedBack({ from, to }: Period, months: number): Period {
  return months === 0 ? { from, to } : { from: addMonthsInUtc(from, -months), to: addMonthsInUtc(to, -months) };
}

/** What stands paid for under each domain's present registration, by its id. It takes two queries in all. */
export async function readPaidTime(
  db: Transaction,
  domains: Pick<Domain, "id" | "name" | "registeredAt">[],
): Promise<(domainId: string) => PaidUp> {
  const charges = await db.$queryRaw<(Charge & { domainId: string; position: number | null; creditedCents: number })[]>`
    SELECT c.*, o.position::float8 AS position, (
      SELECT coalesce(-sum(x."netCents" + x."gstCents"), 0)::int FROM "Charge" x
      WHERE x."correctsId" = c.id AND NOT EXISTS (SELECT FROM "Charge" r WHERE r."refundsId" = x.id)) AS "creditedCents"
    FROM "Charge" c JOIN "Domain" d ON d.id = c."domainId" LEFT JOIN "Operation" o ON o.id = c."operationId"
    WHERE c."domainId" = ANY(${domains.map(({ id }) => id)}::uuid[]) AND c."termMonths" > 0
      AND c."chargedAt" >= d."registeredAt" AND NOT EXISTS (SELECT FROM "Charge" r WHERE r."refundsId" = c.id)
    ORDER BY c."periodStart", c.id`;
  const transfers = await db.$queryRaw<{ subject: string; position: number; settledAt: Date }[]>`
    SELECT DISTINCT ON (subject) subject, position::float8 AS position, "settledAt" FROM "Operation" o
    WHERE subject = ANY(${domains.map(({ name }) => `domain:${name}`)}::text[])
      AND state = 'done' AND write ->> 'type' = 'transferDomain'
    ORDER BY subject, o.position DESC`;
  const lastTransfers = new Map(transfers.map((transfer) => [transfer.subject, transfer]));
  const arrivals = new Map(
    domains.map(({ id, name, registeredAt }) => {
      const transfer = lastTransfers.get(`domain:${name}`);
      return [id, transfer && transfer.settledAt > registeredAt ? transfer : undefined];
    }),
  );

  const paid = new Map<string, PaidTime[]>();
  for (const { position, creditedCents, ...charge } of charges) {
    const arrival = arrivals.get(charge.domainId);
    let bought: PaidTime["bought"] = "since";
    // The journal's order is exact, where two clocks may not agree.
    if (arrival && (position === null ? charge.chargedAt < arrival.settledAt : position <= arrival.position)) {
      bought = position === arrival.position ? "withTransfer" : "before";
    }
    const period = movedBack({ from: charge.periodStart, to: charge.periodEnd }, charge.movedMonths);
    paid.set(charge.domainId, [...(paid.get(charge.domainId) ?? []), { ...period, charge, creditedCents, bought }]);
  }
  return (domainId) => ({ paid: paid.get(domainId) ?? [], arrivedAt: arrivals.get(domainId)?.settledAt });
}
