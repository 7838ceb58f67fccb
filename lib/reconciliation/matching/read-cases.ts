import { netPrice } from "@/lib/accounts/billing/prices";
import type { Charge, Settlement, Transaction } from "@/lib/platform/database";
import { groupBy } from "@/lib/platform/lists";
import { unsettledStates } from "@/lib/registry/operations/journal";
import { servedZones, zoneOfName } from "@/lib/registry/zones/served-zones";
import { gatherCases } from "./gather-cases";
import type { Setting } from "./judge-case";
import { type Ledger, listLedgers } from "./period";

export interface DomainCases extends Setting {
  /** Each adjustment whose settlement was reversed, with its counter-entry. They are in no case. */
  reversed: [Charge, Charge][];
}

function reversedPairs(charges: Charge[], settlements: Settlement[]): [Charge, Charge][] {
  const reversals = new Set(settlements.filter(({ kind }) => kind === "reversal").map(({ id }) => id));
  return charges
    .filter(({ settlementId }) => settlementId && reversals.has(settlementId))
    .flatMap((counter) =>
      charges.filter(({ id }) => id === counter.refundsId).map((made): [Charge, Charge] => [made, counter]),
    );
}

/** Takes reversed pairs out, and links what undid a counter-entry to the charge that the pair had hidden. */
function without(pairs: [Charge, Charge][], charges: Charge[]): Charge[] {
  if (pairs.length === 0) return charges;
  const hidden = new Map(pairs.flat().map((charge) => [charge.id, charge]));
  return charges
    .filter(({ id }) => !hidden.has(id))
    .map((charge) => {
      let { refundsId } = charge;
      for (let gone; refundsId && (gone = hidden.get(refundsId));) refundsId = gone.refundsId;
      return { ...charge, refundsId };
    });
}

async function readBusyNames(db: Transaction, connectionId: string, names: string[]): Promise<Set<string>> {
  const operations = await db.operation.findMany({
    where: { state: { in: unsettledStates }, subject: { in: names.map((name) => `domain:${name}`) } },
    select: { subject: true },
  });
  const messages = await db.message.findMany({
    where: { connectionId, kind: "pending", domainNames: { hasSome: names } },
    select: { domainNames: true },
  });
  return new Set([
    ...operations.map(({ subject }) => subject.slice("domain:".length)),
    ...messages.flatMap(({ domainNames }) => domainNames),
  ]);
}

/** Both ledgers' whole history for some domains, in a fixed number of queries. "" stands for no domain. */
export async function readCases(db: Transaction, ledger: Ledger, names: string[]): Promise<DomainCases[]> {
  const { connectionId } = ledger;
  // First, so that a write which ends meanwhile is seen as open or as charged, and never as neither.
  const busy = await readBusyNames(db, connectionId, names);
  const domains = await db.domain.findMany({
    where: { connectionId, name: { in: names } },
    select: {
      id: true,
      name: true,
      customerId: true,
      adoptedAt: true,
      registeredAt: true,
      atExpiry: true,
      status: true,
      cancelledAt: true,
    },
  });
  const takesLoose = names.includes("") && (await listLedgers(db))[0]?.connectionId === connectionId;
  const charges = await db.charge.findMany({
    where: { OR: [{ domainId: { in: domains.map(({ id }) => id) } }, ...(takesLoose ? [{ domainId: null }] : [])] },
    orderBy: [{ chargedAt: "asc" }, { id: "asc" }],
  });
  const lines = await db.registryLine.findMany({
    where: { connectionId, domainName: { in: names } },
    orderBy: [{ at: "asc" }, { id: "asc" }],
  });
  const settlements = await db.settlement.findMany({
    where: { connectionId, domainNames: { hasSome: names } },
    orderBy: { id: "asc" },
  });
  const prices = await db.wholesalePrice.findMany({ orderBy: { from: "asc" } });
  const zones = await servedZones(db);

  const domainsByName = new Map(domains.map((domain) => [domain.name, domain]));
  const chargesByDomain = groupBy(charges, ({ domainId }) => domainId ?? "");
  const linesByName = groupBy(lines, ({ domainName }) => domainName);
  const undone = new Set(settlements.map(({ reversesId }) => reversesId));
  return names.map((name) => {
    const domain = domainsByName.get(name);
    const own = chargesByDomain.get(domain?.id ?? name) ?? [];
    const decided = settlements.filter(({ domainNames }) => domainNames.includes(name));
    const reversed = reversedPairs(own, decided);
    const costOf = ({ chargedAt, termMonths }: Charge): number | undefined => {
      const listed = prices.filter(({ zone, from }) => name.endsWith(`.${zone}`) && from <= chargedAt);
      return netPrice(new Map(listed.map((price) => [price.termMonths, price.cents])), termMonths);
    };
    return {
      name,
      domain,
      ledger,
      autoRenewalGraceDays: zoneOfName(zones, name)?.policy.graceDays.autoRenewal,
      costOf,
      reversed,
      isBusy: busy.has(name),
      cases: gatherCases(linesByName.get(name) ?? [], without(reversed, own), decided),
      settlements: decided.filter(({ id, kind }) => kind !== "reversal" && !undone.has(id)),
    };
  });
}
